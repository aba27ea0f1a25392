// Which parameters a preset, A/B and undo are about.

import { FOLD_CONTROLS } from '../../dsp-ts/fold-levels.ts';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { PARAMETERS, parameterIndex, speakerParameterId } from '../../dsp-ts/settings/parameters.ts';

/** The parameters that only choose how to listen. Undo leaves them alone. */
export const LISTENING = new Set(
  (
    [
      'bypass',
      'monitor',
      'monitor-layout',
      'monitor-layout-more',
      'matrix-encode',
      'ambisonics',
      'speech-solo',
      'speech-mute',
      ...SPEAKERS.map((s) => speakerParameterId('solo', s)),
    ] as const
  ).map(parameterIndex),
);

/** These belong to the session, so a preset changes them only if it names them. */
const SESSION = new Set([
  ...LISTENING,
  ...(
    ['source', 'source-more', 'source-detect', 'source-hold', 'repair', 'latency', 'limiter', 'ceiling'] as const
  ).map(parameterIndex),
]);

// A studio's fold-down levels stay when the user picks another preset.
for (const index of FOLD_CONTROLS) SESSION.add(index);

/** What a preset and each side of A/B hold. */
const SOUND = [...PARAMETERS.keys()].filter((index) => !SESSION.has(index));

/** A sound's values by id, but for those at their default. */
export type Sound = Readonly<Record<string, number>>;

/** Hosts keep values as floats. */
export function differs(index: number, a: number, b: number): boolean {
  return Math.abs(a - b) > 1e-5 * (PARAMETERS[index].max - PARAMETERS[index].min);
}

export function soundOf(values: Float64Array): Sound {
  const changed = SOUND.filter((index) => values[index] !== PARAMETERS[index].default);
  return Object.fromEntries(changed.map((index) => [PARAMETERS[index].id, values[index]]));
}

/** Each of its parameters by index. */
export function valuesOfSound(sound: Sound): Map<number, number> {
  return new Map(SOUND.map((index) => [index, sound[PARAMETERS[index].id] ?? PARAMETERS[index].default]));
}
