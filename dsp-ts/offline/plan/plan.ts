// Decides what a bounce reads and writes, from the input, the layout and the settings.

import { orderOf } from '../../ambisonics.ts';
import { connects, outputsFor } from '../../connections.ts';
import { holds, type Layout, MONO, STEREO } from '../../layouts.ts';
import { writesLtRt } from '../../lt-rt/matrixing.ts';
import { chosenSimulation, chosenSource, simulatedLayout } from '../../routing.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { applySetting } from '../../settings/values.ts';
import type { EnginePlan } from '../engines/engine.ts';
import type { PartedPlan } from '../engines/parts.ts';
import type { Span } from '../span.ts';
import { ambisonicBus, ambisonicLayout } from './ambisonics.ts';
import { encodedLayout, ltRtWarnings } from './lt-rt.ts';

export interface Plan extends EnginePlan {
  /** What the output file holds: the layout, or the two channels of a monitor that simulates or encodes them. */
  readonly written: Layout;
  /** The speakers of the upmix. For Ambisonics, `layout` is only the engine's bus. */
  readonly upmixed: Layout;
  readonly warnings: readonly string[];
}

const [DETECT, REPAIR, BYPASS] = (['source-detect', 'repair', 'bypass'] as const).map(parameterIndex);

const namesOf = (layouts: readonly Layout[]): string => layouts.map(({ name }) => name).join(', ');

export function writtenLayout(layout: Layout, settings: Float64Array): Layout {
  return ambisonicLayout(layout, settings) ?? (chosenSimulation(settings) || writesLtRt(settings) ? STEREO : layout);
}

export const detects = (values: Float64Array): boolean => values[DETECT] === 1;
export const repairs = (values: Float64Array): boolean => values[REPAIR] === optionIndex('repair', 'auto');
export const bypasses = (values: Float64Array): boolean => values[BYPASS] === 1;

/** A bounce detects and repairs ahead of the engine, which must not do either again. */
export function engineValues(settings: Float64Array): Float64Array {
  const values = settings.slice();
  applySetting(values, 'source-detect', 'off');
  applySetting(values, 'repair', 'off');
  return values;
}

export function planBounce(input: Layout, wanted: Layout, settings: Float64Array): Plan {
  const chosen = chosenSource(settings) ?? input;
  const source = chosen === STEREO && input !== MONO && detects(settings) ? input : chosen;
  if (source !== MONO && !holds(input, source))
    throw new Error(`it is ${input.name}, so its source can't be ${source.name}`);
  const simulation = chosenSimulation(settings);
  if (simulation && wanted === MONO)
    throw new Error(`the ${simulation} monitor needs a layout that is wider than mono`);
  const speakers = writesLtRt(settings) ? encodedLayout(input, wanted, settings) : wanted;
  // A bed goes to stereo through its own speakers, and the fold-down monitor.
  const folds = !simulation && speakers === STEREO && input.speakers.length > 2;
  const layout = simulation ? simulatedLayout(settings, input, wanted) : folds ? input : speakers;
  if (!connects(input, layout)) {
    throw new Error(
      `it is ${input.name}, and ${layout.name} lacks some of its speakers: choose from ${namesOf(outputsFor(input))}, or stereo for its fold-down`,
    );
  }

  // On a bus that is as wide as the output, `auto` means stereo. A file's width is always its own.
  const values = settings.slice();
  applySetting(values, 'source', source.name);
  if (folds) applySetting(values, 'monitor', 'fold-down');
  if (simulation) applySetting(values, 'monitor-layout', layout.name);
  const warnings =
    source === input ? [] : [`the input is ${input.name}, and source=${source.name} takes only a part of it`];
  warnings.push(...ltRtWarnings(source, layout, values, detects(values)));
  const written = writtenLayout(wanted, settings);
  const bus = orderOf(written) > 0 ? ambisonicBus(layout, values) : layout;
  return { input, source, layout: bus, upmixed: layout, written, values, warnings };
}

/** For a file, whose layout may change on the way. Its own fields are the plan of the widest part. */
export type ProgrammePlan = Plan & PartedPlan<Plan>;

export function planProgramme(
  {
    layout: whole,
    parts,
  }: { readonly layout: Layout; readonly parts: readonly (Span & { readonly layout: Layout })[] },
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
