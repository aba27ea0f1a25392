/** Raises out[index] to the largest magnitude among the samples from `from` up to `to`. */
export function peak(out: Float32Array, index: number, a: Float32Array, from: number, to: number): void {
  let most = out[index];
  for (let i = from; i < to; i++) if (Math.abs(a[i]) > most) most = Math.abs(a[i]);
  out[index] = most;
}
