import type { Parameter } from '../../dsp-ts/settings/parameters.ts';
import { PARAMETERS, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';
import type { Setting } from '../../dsp-ts/settings/values.ts';

export type Change = readonly [frame: number, id: string, value: Setting];

/** A value as a preset holds it. */
export const settingOf = (parameter: Parameter, value: number): Setting =>
  parameter.kind === 'number' ? value : parameter.options[value];

/** For each group of parameters, the settings under which it is heard. */
export const GROUP_SETTINGS = {
  'Classic centre': { method: 'classic', 'exact-downmix': false },
  'Mono bands': { 'mono-method': 'bands' },
  'Mono room': { 'mono-method': 'room', 'room-phi': 20, 'room-phase': 30, 'room-time': 40 },
  'Room hold': { 'mono-method': 'room', 'room-time': 40 },
  Widener: { 'widen-amount': 100, subwoofer: 'added' },
  Spread: { method: 'spread', 'spread-dynamics': 'cuts', 'spread-low': 350, 'exact-downmix': false },
  Matrix: { 'matrix-decode': true },
  Limiter: { limiter: true, ceiling: -12 },
  Object: { method: 'spread', object: true, 'object-low': 300, 'object-x': -40, 'object-y': 20 },
};

/** One trim stands for all. */
export const CONTINUOUS_PARAMETERS = PARAMETERS.filter(
  ({ kind, group, id }) => kind === 'number' && (group !== SPEAKER_GROUP || id === 'trim-c'),
);

/** Settings under which a parameter does all that it can. */
export const settingsToHear = ({ group }: Parameter): Record<string, Setting> => ({
  ...(GROUP_SETTINGS as Record<string, Record<string, Setting>>)[group],
  ...(group === 'Room hold' && { 'room-hold': true }),
});

/** Stages that these switch need time to come on, so they stay put for longer. */
const SWITCHING = /^(method|source|monitor|mono-method|spread-dynamics|classic-bands|bypass|matrix|ambisonics)/;

/** Every parameter but these, jumping between its ends and its middle, or through its options. */
export function restlessAutomation(frames: number, ...leftOut: string[]): Change[] {
  const changes: Change[] = [];
  // The step suits no block size.
  for (let frame = 0, step = 0; frame < frames; frame += 701, step++) {
    for (const [i, parameter] of PARAMETERS.entries()) {
      const { id, min, max } = parameter;
      // The limiter's switch changes the latency too.
      if (leftOut.includes(id === 'limiter' ? 'latency' : id)) continue;
      const values = parameter.kind === 'number' ? [min, max, (min + max) / 2] : [...parameter.options.keys(), 0];
      const pace = SWITCHING.test(id) ? 11 + (i % 13) : 1 + (i % 4);
      changes.push([frame, id, values[(Math.floor(step / pace) + i) % values.length]]);
    }
  }
  return changes;
}
