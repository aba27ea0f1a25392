// Peaks that are returned as plain numbers. A tape can't repeat that, so use them only in untaped or offline code.

import type { Kernels } from '../kernels/index.ts';

const PEAK = new Float32Array(1);

export function peakOf(kernels: Kernels, signal: Float32Array, from = 0, to = signal.length): number {
  PEAK[0] = 0;
  kernels.peak(PEAK, 0, signal, from, to);
  return PEAK[0];
}

/** The first frame that passes a level, in a span that has one. */
export function firstAbove(kernels: Kernels, signal: Float32Array, level: number, from: number, to: number): number {
  let first = from;
  for (let end = to; end - first > 1; ) {
    const middle = (first + end) >> 1;
    if (peakOf(kernels, signal, first, middle) > level) end = middle;
    else first = middle;
  }
  return first;
}
