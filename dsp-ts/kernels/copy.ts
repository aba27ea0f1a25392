/** Copies `count` samples between two arrays. It stands in for `subarray`, which allocates. */
export function copy(out: Float32Array, outStart: number, a: Float32Array, aStart: number, count: number): void {
  for (let i = 0; i < count; i++) out[outStart + i] = a[aStart + i];
}
