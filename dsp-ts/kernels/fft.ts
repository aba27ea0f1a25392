// The transform of N real samples to N/2 + 1 bins, and back. N is a power of two, from SMALLEST_FFT up.
//
// The samples, in pairs, are N/2 complex points. Stockham passes take those back and forth between two parts of the plan.

export const SMALLEST_FFT = 128;

/** A plan is N times this many floats. What it holds is up to the kernel set that filled it. */
export const PLAN_FLOATS_PER_SAMPLE = 4;

// Here it is room for the points, twice, and then e^(−2πik/N) for each k. Each real part is followed by its imaginary one.
export function planFft(plan: Float32Array): void {
  const size = plan.length / PLAN_FLOATS_PER_SAMPLE;
  for (let k = 0; k < size; k++) {
    plan[2 * (size + k)] = Math.cos((2 * Math.PI * k) / size);
    plan[2 * (size + k) + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
}

/** Bin k is Σ samples[n] × e^(−2πikn/N). */
export function fft(re: Float32Array, im: Float32Array, samples: Float32Array, plan: Float32Array): void {
  const size = samples.length;
  const half = size >> 1;
  plan.set(samples);
  const at = transform(plan, size);
  re[0] = plan[at] + plan[at + 1];
  re[half] = plan[at] - plan[at + 1];
  im[0] = im[half] = 0;
  for (let k = 1; 2 * k <= half; k++) {
    const low = at + 2 * k;
    const high = at + size - 2 * k;
    const evenRe = (plan[low] + plan[high]) / 2;
    const evenIm = (plan[low + 1] - plan[high + 1]) / 2;
    const oddRe = (plan[low + 1] + plan[high + 1]) / 2;
    const oddIm = (plan[high] - plan[low]) / 2;
    const turn = 2 * (size + k);
    const turnedRe = oddRe * plan[turn] - oddIm * plan[turn + 1];
    const turnedIm = oddRe * plan[turn + 1] + oddIm * plan[turn];
    re[k] = evenRe + turnedRe;
    im[k] = evenIm + turnedIm;
    re[half - k] = evenRe - turnedRe;
    im[half - k] = turnedIm - evenIm;
  }
}

/**
 * Undoes `fft`, scale included, by running it on the points in reverse order. The imaginary parts of the first and the
 * last bin are ignored.
 */
export function inverseFft(samples: Float32Array, re: Float32Array, im: Float32Array, plan: Float32Array): void {
  const size = samples.length;
  const half = size >> 1;
  const gain = 1 / size;
  plan[0] = (re[0] + re[half]) * gain;
  plan[1] = (re[0] - re[half]) * gain;
  for (let k = 1; 2 * k <= half; k++) {
    const evenRe = (re[k] + re[half - k]) * gain;
    const evenIm = (im[k] - im[half - k]) * gain;
    const turnedRe = (re[k] - re[half - k]) * gain;
    const turnedIm = (im[k] + im[half - k]) * gain;
    const turn = 2 * (size + k);
    const oddRe = turnedRe * plan[turn] + turnedIm * plan[turn + 1];
    const oddIm = turnedIm * plan[turn] - turnedRe * plan[turn + 1];
    plan[size - 2 * k] = evenRe - oddIm;
    plan[size - 2 * k + 1] = evenIm + oddRe;
    plan[2 * k] = evenRe + oddIm;
    plan[2 * k + 1] = oddRe - evenIm;
  }
  const at = transform(plan, size);
  samples.set(plan.subarray(at, at + size));
}

/** Transforms the points at the start of the plan, and says where the result starts. */
function transform(plan: Float32Array, size: number): number {
  let from = 0;
  let stride = 2;
  for (; 4 * stride <= size; stride *= 4, from = size - from) passOfFour(plan, size, from, stride);
  if (stride === size) return from;
  for (let a = from, b = from + stride; a < from + stride; a++, b++) {
    const sum = plan[a] + plan[b];
    plan[b] = plan[a] - plan[b];
    plan[a] = sum;
  }
  return from;
}

/** Half of `stride` transforms are interleaved. The `| 0` spares each sum of indices its test for overflow. */
function passOfFour(plan: Float32Array, size: number, from: number, stride: number): void {
  const quarter = size >> 2;
  for (let group = 0; group < quarter; group += stride) {
    const turn = (2 * size + 2 * group) | 0;
    const re1 = plan[turn];
    const im1 = plan[(turn + 1) | 0];
    const re2 = plan[(turn + 2 * group) | 0];
    const im2 = plan[(turn + 2 * group + 1) | 0];
    const re3 = plan[(turn + 4 * group) | 0];
    const im3 = plan[(turn + 4 * group + 1) | 0];
    const end = (from + group + stride) | 0;
    for (let a = (from + group) | 0, to = (size - from + 4 * group) | 0; a < end; a = (a + 2) | 0, to = (to + 2) | 0) {
      const b = (a + quarter) | 0;
      const c = (b + quarter) | 0;
      const d = (c + quarter) | 0;
      const aRe = plan[a];
      const aIm = plan[a | 1];
      const bRe = plan[b];
      const bIm = plan[b | 1];
      const cRe = plan[c];
      const cIm = plan[c | 1];
      const dRe = plan[d];
      const dIm = plan[d | 1];
      const to1 = (to + stride) | 0;
      const to2 = (to1 + stride) | 0;
      const to3 = (to2 + stride) | 0;
      plan[to] = aRe + cRe + (bRe + dRe);
      plan[to | 1] = aIm + cIm + (bIm + dIm);
      const x1 = aRe - cRe + (bIm - dIm);
      const y1 = aIm - cIm - (bRe - dRe);
      plan[to1] = x1 * re1 - y1 * im1;
      plan[to1 | 1] = x1 * im1 + y1 * re1;
      const x2 = aRe + cRe - (bRe + dRe);
      const y2 = aIm + cIm - (bIm + dIm);
      plan[to2] = x2 * re2 - y2 * im2;
      plan[to2 | 1] = x2 * im2 + y2 * re2;
      const x3 = aRe - cRe - (bIm - dIm);
      const y3 = aIm - cIm + (bRe - dRe);
      plan[to3] = x3 * re3 - y3 * im3;
      plan[to3 | 1] = x3 * im3 + y3 * re3;
    }
  }
}
