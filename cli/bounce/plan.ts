// Decides what a bounce reads and writes, from the input, the layout and the settings.

import { connects, outputsFor } from '../../dsp-ts/connections.ts';
import { holds, type Layout, MONO, STEREO } from '../../dsp-ts/layouts.ts';
import { writesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { chosenSimulation, chosenSource, simulatedLayout } from '../../dsp-ts/routing.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { applySetting } from '../../dsp-ts/settings/values.ts';
import type { Seated } from '../speakers/seating.ts';
import { encodedRoom, ltRtWarnings } from './lt-rt.ts';

export interface Plan {
  /** What the file holds, and what of it is upmixed. */
  readonly input: Layout;
  readonly source: Layout;
  /** The speakers of the upmix. */
  readonly room: Layout;
  /** What the output file holds: the room, or the two channels of a monitor that simulates or encodes it. */
  readonly written: Layout;
  readonly values: Float64Array;
  readonly warnings: readonly string[];
}

const DETECT = parameterIndex('source-detect');

const namesOf = (layouts: readonly Layout[]): string => layouts.map(({ name }) => name).join(', ');

export function writtenLayout(layout: Layout, settings: Float64Array): Layout {
  return chosenSimulation(settings) || writesLtRt(settings) ? STEREO : layout;
}

export const detects = (values: Float64Array): boolean => values[DETECT] === 1;

/** For an engine, which is told what each stretch is. */
export const withoutDetection = (values: Float64Array): Float64Array =>
  values.map((value, i) => (i === DETECT ? 0 : value));

export function planBounce(input: Layout, layout: Layout, settings: Float64Array): Plan {
  const chosen = chosenSource(settings) ?? input;
  const source = chosen === STEREO && input !== MONO && detects(settings) ? input : chosen;
  if (source !== MONO && !holds(input, source))
    throw new Error(`it is ${input.name}, so its source can't be ${source.name}`);
  const simulation = chosenSimulation(settings);
  if (simulation && layout === MONO)
    throw new Error(`the ${simulation} monitor needs a layout that is wider than mono`);
  const played = writesLtRt(settings) ? encodedRoom(input, layout, settings) : layout;
  const room = simulation ? simulatedLayout(settings, input, layout) : played;
  if (!connects(input, room)) {
    throw new Error(
      `it is ${input.name}, and ${room.name} lacks some of its speakers: choose from ${namesOf(outputsFor(input))}`,
    );
  }

  // On a bus that is as wide as the output, `auto` means stereo. A file's width is always its own.
  const values = settings.slice();
  applySetting(values, 'source', source.name);
  if (simulation) applySetting(values, 'monitor-layout', room.name);
  const warnings =
    source === input ? [] : [`the input is ${input.name}, and source=${source.name} takes only a part of it`];
  warnings.push(...ltRtWarnings(source, room, values, detects(values)));
  return { input, source, room, written: writtenLayout(layout, settings), values, warnings };
}

/** The same bounce, from only these speakers of its bed. */
export function narrowed(plan: Plan, source: Layout): Plan {
  const values = plan.values.slice();
  applySetting(values, 'source', source.name);
  return { ...plan, input: source, source, values };
}

/** For a file, whose layout may change on the way. Its own fields are the plan of the widest part. */
export interface ProgrammePlan extends Plan {
  /** The channels that are read: those of every part. */
  readonly whole: Layout;
  readonly parts: readonly { readonly plan: Plan; readonly start: number; readonly end: number }[];
}

export function planProgramme(
  { layout: whole, parts }: Pick<Seated, 'layout' | 'parts'>,
  layout: Layout,
  settings: Float64Array,
): ProgrammePlan {
  const inputs = [...new Set(parts.map((part) => part.layout))].sort((a, b) => b.speakers.length - a.speakers.length);
  const plans = inputs.map((input) => planBounce(input, layout, settings));
  return {
    ...plans[0],
    warnings: plans.flatMap(({ warnings }) => warnings),
    whole,
    parts: parts.map(({ layout: input, start, end }) => ({ plan: plans[inputs.indexOf(input)], start, end })),
  };
}
