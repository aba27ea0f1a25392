// Sample-by-sample kernels. All arrays of one call have the same length, and `out` may be one of the inputs.

export function add(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] + b[i];
}

export function subtract(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
}

export function multiply(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
}

export function divide(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i];
}

export function maximum(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.max(a[i], b[i]);
}

export function minimum(out: Float32Array, a: Float32Array, b: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.min(a[i], b[i]);
}

/** √a, and 0 where rounding has left `a` below zero. */
export function squareRoot(out: Float32Array, a: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(Math.max(a[i], 0));
}

export function cosine(out: Float32Array, radians: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.cos(radians[i]);
}

export function exponential(out: Float32Array, a: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.exp(a[i]);
}

export function clamp(out: Float32Array, a: Float32Array, low: number, high: number): void {
  for (let i = 0; i < out.length; i++) out[i] = Math.min(Math.max(a[i], low), high);
}

/** a × gain + offset */
export function scale(out: Float32Array, a: Float32Array, gain: number, offset: number): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * gain + offset;
}

/** a × gainA + b × gainB */
export function mix(out: Float32Array, a: Float32Array, gainA: number, b: Float32Array, gainB: number): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * gainA + b[i] * gainB;
}

/** a × b + c */
export function multiplyAdd(out: Float32Array, a: Float32Array, b: Float32Array, c: Float32Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i] + c[i];
}

/** a × b + c × d */
export function sumProducts(
  out: Float32Array,
  a: Float32Array,
  b: Float32Array,
  c: Float32Array,
  d: Float32Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i] + c[i] * d[i];
}

export function complexMultiply(
  outRe: Float32Array,
  outIm: Float32Array,
  aRe: Float32Array,
  aIm: Float32Array,
  bRe: Float32Array,
  bIm: Float32Array,
): void {
  for (let i = 0; i < outRe.length; i++) {
    const re = aRe[i] * bRe[i] - aIm[i] * bIm[i];
    outIm[i] = aRe[i] * bIm[i] + aIm[i] * bRe[i];
    outRe[i] = re;
  }
}

/** `a` times a gain that leaves `from` in a straight line and reaches `to` on the last sample. */
export function ramp(out: Float32Array, a: Float32Array, from: number, to: number): void {
  const step = (to - from) / out.length;
  for (let i = 0; i < out.length; i++) out[i] = a[i] * (from + step * (i + 1));
}

/** Adds to `out` what `ramp` would give. */
export function addRamp(out: Float32Array, a: Float32Array, from: number, to: number): void {
  const step = (to - from) / out.length;
  for (let i = 0; i < out.length; i++) out[i] += a[i] * (from + step * (i + 1));
}

/** A blend of `a` and `b`, in which the share of `b` moves like the gain of `ramp`. */
export function crossfade(out: Float32Array, a: Float32Array, b: Float32Array, from: number, to: number): void {
  const step = (to - from) / out.length;
  for (let i = 0; i < out.length; i++) {
    const share = from + step * (i + 1);
    out[i] = a[i] * (1 - share) + b[i] * share;
  }
}

/** Keeps the samples whose magnitude lies within the limits. The others, and every NaN, become 0. */
export function keepWithin(out: Float32Array, a: Float32Array, smallest: number, largest: number): void {
  const low = Math.fround(smallest);
  const high = Math.fround(largest);
  for (let i = 0; i < out.length; i++) {
    const magnitude = Math.abs(a[i]);
    out[i] = magnitude >= low && magnitude <= high ? a[i] : 0;
  }
}
