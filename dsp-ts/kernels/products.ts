/**
 * A FIR filter. `signal` ends level with `out`, and starts earlier by one sample less than there are taps.
 * `span` holds `from` and `to`: as an array, they can move while a tape repeats the call.
 * A sample comes out the same, bit for bit, whatever the span around it.
 */
export function convolve(out: Float32Array, signal: Float32Array, taps: Float32Array, span: Int32Array): void {
  const past = taps.length - 1;
  const to = span[1];
  let i = span[0];
  // Four at a time share their loads, which lets a browser keep up with the low latencies.
  for (; i + 4 <= to; i += 4) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    let x1 = signal[past + i + 1];
    let x2 = signal[past + i + 2];
    let x3 = signal[past + i + 3];
    for (let k = 0; k <= past; k++) {
      const tap = taps[k];
      const x0 = signal[past + i - k];
      sum0 += tap * x0;
      sum1 += tap * x1;
      sum2 += tap * x2;
      sum3 += tap * x3;
      x3 = x2;
      x2 = x1;
      x1 = x0;
    }
    out[i] = sum0;
    out[i + 1] = sum1;
    out[i + 2] = sum2;
    out[i + 3] = sum3;
  }
  for (; i < to; i++) {
    let sum = 0;
    for (let k = 0; k <= past; k++) sum += taps[k] * signal[past + i - k];
    out[i] = sum;
  }
}

/**
 * Two symmetric FIR filters on one signal, each given by its taps from the middle outward. The middle one counts twice.
 * `signal` overhangs the outputs at both ends, by one sample less than there are taps.
 */
export function convolveSymmetric(
  outA: Float32Array,
  outB: Float32Array,
  signal: Float32Array,
  tapsA: Float32Array,
  tapsB: Float32Array,
  span: Int32Array,
): void {
  const reach = tapsA.length - 1;
  for (let i = span[0]; i < span[1]; i++) {
    let sumA = 0;
    let sumB = 0;
    for (let k = 0; k <= reach; k++) {
      const both = signal[reach + i + k] + signal[reach + i - k];
      sumA += tapsA[k] * both;
      sumB += tapsB[k] * both;
    }
    outA[i] = sumA;
    outB[i] = sumB;
  }
}
