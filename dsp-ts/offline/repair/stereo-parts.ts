// Repair for a recording of any width, of which only some parts may be stereo.

import { type Channels, createChannels } from '../../blocks/context.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Recording } from '../recording.ts';
import type { Span } from '../span.ts';
import { isHealthy, repaired } from './repaired.ts';
import type { Trajectories } from './survey.ts';

/** Copies L and R of a chunk that starts at this frame, but only within the parts. */
function copyPair(to: Channels, from: Channels, at: number, parts: readonly Span[]): void {
  for (const { start, end } of parts) {
    const [first, last] = [Math.max(0, start - at), Math.min(from[0].length, end - at)];
    for (let side = 0; side < 2 && first < last; side++) to[side].set(from[side].subarray(first, last), first);
  }
}

/** Fills `pair` with L and R of the chunk within the parts, and with silence elsewhere. */
export function takePair(pair: Channels, chunk: Channels, at: number, parts: readonly Span[]): Channels {
  for (const side of pair) side.fill(0);
  copyPair(pair, chunk, at, parts);
  return pair;
}

/** The source, with these faults corrected in its stereo parts. */
export function withPartsRepaired<Source extends Recording>(
  kernels: Kernels,
  source: Source,
  parts: readonly Span[],
  faults: Trajectories,
): Source {
  if (isHealthy(faults)) return source;
  const readPair = (pair: Channels, start: number): void => {
    const all = createChannels(source.channels, pair[0].length);
    source.read(all, start);
    takePair(pair, all, start, parts);
  };
  const corrected = repaired(kernels, { ...source, channels: 2, read: readPair }, faults);
  const read = (channels: Channels, start: number): void => {
    const pair = createChannels(2, channels[0].length);
    source.read(channels, start);
    corrected.read(pair, start);
    copyPair(channels, pair, start, parts);
  };
  return { ...source, read };
}
