// Finds a delivery spec: a published one, or a file of the user's in the same form.

import stripJsonComments from 'strip-json-comments';
import * as v from 'valibot';
import { ABSOLUTE_GATE_LUFS } from '../../dsp-ts/meters/histogram.ts';
import { PUBLISHED_SPECS } from '../../dsp-ts/offline/specs/published.ts';
import { FIGURE_NAMES, type Limits, rangeOf, type Spec } from '../../dsp-ts/offline/specs/spec.ts';
import { CEILINGS_DB } from '../../dsp-ts/settings/groups/limiter.ts';
import { encodingOfState } from '../../dsp-ts/settings/state.ts';
import { suggestion } from '../../dsp-ts/suggestion.ts';
import { about } from '../errors.ts';
import { OUTPUT_RATES } from '../formats/limits.ts';
import { readPresetFile } from '../presets/preset-folder.ts';
import { type Range, rangeText } from '../terminal/typed-numbers.ts';

/** Nothing under the absolute gate has a loudness. */
const LOUDNESS = { min: ABSOLUTE_GATE_LUFS, max: 0, unit: 'LUFS' };

/** With the limits that a spec can set. */
export const FIGURES = {
  dialogueLufs: { name: 'Dialogue loudness', ...LOUDNESS },
  integratedLufs: { name: 'Integrated loudness', ...LOUDNESS },
  foldDownLufs: { name: 'Fold-down loudness', ...LOUDNESS },
  maxShortTermLufs: { name: 'Loudest short-term', ...LOUDNESS },
  maxMomentaryLufs: { name: 'Loudest momentary', ...LOUDNESS },
  loudnessRangeLu: { name: 'Loudness range', min: 0, max: 70, unit: 'LU' },
  truePeakDb: { name: 'True peak', min: -144, max: 0, unit: 'dBTP' },
  sampleRateHz: { name: 'Sample rate', ...OUTPUT_RATES },
} as const;

const flag = v.optional(v.boolean('must be true or false'));
const text = v.optional(v.string('must be text'));

function fields<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  const names = Object.keys(entries);
  return v.strictObject(entries, ({ expected, input }) =>
    expected === 'never'
      ? `is unknown: choose from ${names.join(', ')}${suggestion(String(input), names)}`
      : 'must be an object, such as { "max": -1 }',
  );
}

function within(range: Range): v.GenericSchema<number | undefined> {
  const inside = (value: number): boolean => value >= range.min && value <= range.max;
  const hint = (value: number): string => (inside(-value) ? `: did you mean ${-value}?` : '');
  const fault = ({ input }: { input: number }): string => `takes ${rangeText(range)}, not ${input}${hint(input)}`;
  return v.optional(v.pipe(v.number('must be a number'), v.check(inside, fault)));
}

function limitsWithin(range: Range): v.GenericSchema<Limits> {
  const end = within(range);
  const tolerance = within({ min: 0, max: range.max - range.min, unit: '' });
  return v.pipe(
    fields({ target: end, tolerance, min: end, max: end, advice: flag }),
    v.check(
      ({ target, tolerance, min, max }) =>
        (min ?? max) === undefined
          ? target !== undefined && tolerance !== undefined
          : (target ?? tolerance) === undefined,
      'takes either a target and a tolerance, or a min, a max or both',
    ),
    v.check(({ min = -Infinity, max = Infinity }) => min <= max, 'has its min above its max'),
  );
}

const SpecSchema = fields({
  name: text,
  source: text,
  dialogueFromPercent: within({ min: 0, max: 100, unit: '%' }),
  dialogueRelativeGate: flag,
  ...Object.fromEntries(FIGURE_NAMES.map((figure) => [figure, v.optional(limitsWithin(FIGURES[figure]))])),
});

function checked(given: unknown, name: string): Spec {
  const result = v.safeParse(SpecSchema, given);
  if (!result.success) throw new Error(`${v.getDotPath(result.issues[0]) ?? 'it'} ${result.issues[0].message}`);
  const spec: Spec = result.output;
  if (!FIGURE_NAMES.some((figure) => spec[figure])) {
    throw new Error(`it requires nothing: give one of ${FIGURE_NAMES.join(', ')}`);
  }
  if (spec.dialogueFromPercent !== undefined && !(spec.dialogueLufs && spec.integratedLufs)) {
    throw new Error('dialogueFromPercent chooses between dialogueLufs and integratedLufs, so it needs both');
  }
  const ends = rangeOf(spec.sampleRateHz ?? {}).filter(Number.isFinite);
  if (!ends.every((end) => Number.isInteger(end) && end >= OUTPUT_RATES.min && end <= OUTPUT_RATES.max)) {
    throw new Error(`sampleRateHz takes whole numbers from ${rangeText(OUTPUT_RATES)}`);
  }
  if (rangeOf(spec.truePeakDb ?? {})[1] < CEILINGS_DB.min) throw new Error(`truePeakDb starts at ${CEILINGS_DB.min}`);
  return { ...spec, name: spec.name ?? name };
}

/** A published spec's name, a file's path, or what such a file holds. */
export function findSpec(given: string | Spec): Spec {
  if (typeof given !== 'string') return about('the spec', () => checked(given, 'the spec'));
  const published: Readonly<Record<string, Spec>> = PUBLISHED_SPECS;
  const names = Object.keys(published);
  if (names.includes(given.toLowerCase())) return published[given.toLowerCase()];
  return about(`spec ${given}`, () => {
    const bytes = readPresetFile(given);
    if (!bytes) throw new Error(`it is neither a file nor one of ${names.join(', ')}${suggestion(given, names)}`);
    const json = stripJsonComments(new TextDecoder(encodingOfState(bytes)).decode(bytes), { trailingCommas: true });
    return checked(
      about('it is not JSON', () => JSON.parse(json)),
      given,
    );
  });
}
