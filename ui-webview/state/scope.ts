// Which parameters a preset, A/B and undo are about.

import { FOLD_CONTROLS } from '../../dsp-ts/fold-levels.ts';
import { SPEAKERS } from '../../dsp-ts/layouts.ts';
import { CONTINUATIONS, isContinuation } from '../../dsp-ts/settings/groups/more-layouts.ts';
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

export const SESSION_TEXT =
  'the source and its detection, repair, latency, the fold-down’s levels, the limiter and its ceiling, Lt/Rt encoding with its form and shift, Ambisonics, the monitor, solos, the speech mute and bypass';

/** The same as a user sees them, where a list and its continuation are one choice. */
export const SESSION_SETTINGS = [...PARAMETERS.keys()].filter(
  (index) => SESSION.has(index) && !isContinuation(PARAMETERS[index].id),
);

export const ENCODE = parameterIndex('matrix-encode');

/** They belong to the sound of the decoder; but to the session while that is encoded, so that no preset spoils it. */
export const ENCODING = (['matrix-form', 'matrix-shift'] as const).map(parameterIndex);

/** What a preset and each side of A/B hold. */
const SOUND = [...PARAMETERS.keys()].filter((index) => !SESSION.has(index));

/** A sound's values by id, but for those at their default. A preset's also has the session's that it names. */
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

/** The sound, with those settings of the session that have these ids. */
export function soundWith(values: Float64Array, ids: readonly string[]): Sound {
  const implied = ids.flatMap((id) => CONTINUATIONS[id]?.id ?? []);
  const isNamed = (index: number): boolean => [...ids, ...implied].includes(PARAMETERS[index].id);
  const named = [...[...SESSION].filter(isNamed), ...ENCODING.filter((index) => isNamed(index) || isNamed(ENCODE))];
  return { ...soundOf(values), ...Object.fromEntries(named.map((index) => [PARAMETERS[index].id, values[index]])) };
}

/** The values that a preset sets, by index. */
export function valuesOfPreset(sound: Sound, whileEncoding: boolean): Map<number, number> {
  const values = valuesOfSound(sound);
  if (whileEncoding) for (const index of ENCODING) values.delete(index);
  for (const [index, { id }] of PARAMETERS.entries()) if (id in sound) values.set(index, sound[id]);
  return values;
}
