// Which input goes with which output.

import {
  findLayout,
  holds,
  LAYOUTS,
  type Layout,
  MONO,
  SOURCE_NAMES,
  SPEAKER,
  STEREO,
  USUAL_SOURCE_NAMES,
} from './layouts.ts';

export const SOURCES = SOURCE_NAMES.map(findLayout);
export const USUAL_SOURCES = USUAL_SOURCE_NAMES.map(findLayout);

/** Mono and stereo go to any layout, and a bed to one that has all its speakers. A bus may also be its own input. */
export function connects(input: Layout, output: Layout): boolean {
  return input === output || input === MONO || input === STEREO || (SOURCES.includes(input) && holds(output, input));
}

export function outputsFor(input: Layout): Layout[] {
  return LAYOUTS.filter((output) => connects(input, output));
}

/** What a file of this width usually holds. Three or four channels are as often something else than 3.0 or quad. */
export function usualSource(channels: number): Layout | undefined {
  return USUAL_SOURCES.find(({ indices }) => indices.length === channels);
}

/** The `named` source if it has this width, or else the usual one. */
export function sourceOfWidth(channels: number, named: Layout | undefined): Layout {
  const source = named?.indices.length === channels ? named : usualSource(channels);
  if (source) return source;
  const fitting = SOURCES.find(({ indices }) => indices.length === channels);
  const ask = fitting ? `; if it is ${fitting.name}, set source to that` : '';
  throw new Error(`it has ${channels} channels; Upstage takes ${SOURCE_NAMES.join(', ')}${ask}`);
}

/** No two inputs of one output have the same width. */
export function inputFor(output: Layout, channels: number): Layout {
  const input = LAYOUTS.find((other) => other.indices.length === channels && connects(other, output));
  if (!input) throw new Error(`${channels} channels can't be upmixed to ${output.name}`);
  return input;
}

/** An input channel's way to an output channel. */
export interface Route {
  readonly from: number;
  readonly to: number;
  readonly gain: number;
}

/** How the input passes untreated: each speaker to itself, and mono to or from L and R at equal power. */
export function dryRoutes(input: Layout, output: Layout): Route[] {
  if (holds(output, input))
    return input.indices.map((speakerIndex, from) => ({ from, to: output.indices.indexOf(speakerIndex), gain: 1 }));
  const fromMono = input.has[SPEAKER.C];
  return [0, 1].map((side) => ({ from: fromMono ? 0 : side, to: fromMono ? side : 0, gain: Math.SQRT1_2 }));
}
