// Sums of products. Both work on the indices from `from` up to `to`.

/** out[index] = Σ a × b */
export function dot(
  out: Float32Array,
  index: number,
  a: Float32Array,
  b: Float32Array,
  from: number,
  to: number,
): void {
  let sum = 0;
  for (let i = from; i < to; i++) sum += a[i] * b[i];
  out[index] = sum;
}

/**
 * A FIR filter. `signal` ends level with `out`, and starts earlier by one sample less than there are taps.
 * A sample comes out the same, bit for bit, whatever the span around it.
 */
export function convolve(out: Float32Array, signal: Float32Array, taps: Float32Array, from: number, to: number): void {
  const past = taps.length - 1;
  for (let i = from; i < to; i++) {
    let sum = 0;
    for (let k = 0; k <= past; k++) sum += taps[k] * signal[past + i - k];
    out[i] = sum;
  }
}
