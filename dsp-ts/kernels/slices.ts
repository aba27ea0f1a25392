// Slice k of an array runs from edge k up to edge k + 1. The edges never fall.

import { peak } from './peak.ts';

/** Raises each element of `out` to the largest magnitude in its slice. */
export function slicePeaks(out: Float32Array, a: Float32Array, edges: Int32Array): void {
  for (let k = 0; k < out.length; k++) peak(out, k, a, edges[k], edges[k + 1]);
}

export function sliceSums(out: Float64Array, a: Float32Array, edges: Int32Array): void {
  for (let k = 0; k < out.length; k++) {
    let sum = 0;
    for (let i = edges[k]; i < edges[k + 1]; i++) sum += a[i];
    out[k] = sum;
  }
}
