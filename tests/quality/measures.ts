// The signal measures behind the quality figures.

import { times } from '../../dsp-ts/formulas/arithmetic.ts';
import type { Complex, Spectrum } from '../../dsp-ts/formulas/complex.ts';
import { added, conjugate, product, subtracted } from '../../dsp-ts/formulas/complex.ts';
import { STATES_PER_BIQUAD } from '../../dsp-ts/kernels/biquads.ts';
import { PLAN_FLOATS_PER_SAMPLE } from '../../dsp-ts/kernels/fft.ts';
import type { Signal, Speakers } from '../support/signals.ts';
import { db, dot, energy, minus, RATE, scaled } from '../support/signals.ts';
import { nativeKernels as kernels } from '../support/upmix.ts';

/** ITU-R BS.1770's two filters at 48 kHz, as b0, b1, b2, a1, a2. */
const K_WEIGHTING = Float64Array.from([
  ...[1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
  ...[1, -2, 1, -1.99004745483398, 0.99007225036621],
]);
const LOUDNESS_WEIGHTS: Readonly<Record<string, number>> = { LFE: 0, Ls: 1.41, Rs: 1.41 };

/** Ungated, and on no particular scale: only differences mean anything. */
export function loudnessDb(speakers: Speakers): number {
  let sum = 0;
  for (const [name, signal] of Object.entries(speakers)) {
    const weighted = new Float32Array(signal.length);
    kernels.biquads(weighted, signal, K_WEIGHTING, new Float64Array(8), Int32Array.of(0, signal.length));
    sum += (LOUDNESS_WEIGHTS[name] ?? 1) * energy(weighted);
  }
  return db(sum);
}

/** Through a Butterworth high-pass and low-pass, each of this even order. */
export function bandPassed(signal: Float32Array, lowHz: number, highHz: number, order = 4): Float32Array {
  const sections = [lowHz, highHz].flatMap((cornerHz) =>
    Array.from({ length: order / 2 }, (_, i) => {
      const corner = Math.tan((Math.PI * cornerHz) / RATE);
      const damping = 2 * corner * Math.sin((Math.PI * (2 * i + 1)) / (2 * order));
      const zeros = cornerHz === lowHz ? [1, -2, 1] : [1, 2, 1].map((weight) => weight * corner ** 2);
      const terms = [...zeros, 2 * (corner ** 2 - 1), 1 - damping + corner ** 2];
      return terms.map((term) => term / (1 + damping + corner ** 2));
    }),
  );
  const passed = new Float32Array(signal.length);
  const state = new Float64Array(STATES_PER_BIQUAD * sections.length);
  kernels.biquads(passed, signal, Float64Array.from(sections.flat()), state, Int32Array.of(0, signal.length));
  return passed;
}

/** The multiple of `wanted` that is nearest to `signal`. */
export const bestFit = (signal: Signal, wanted: Signal): Float64Array =>
  scaled(Float64Array.from(wanted), dot(signal, wanted) / energy(wanted));

/** How far the best-fitting copy of `wanted` stands above everything else in `signal` (SI-SDR). */
export function separationDb(signal: Signal, wanted: Signal): number {
  const fit = bestFit(signal, wanted);
  return db(energy(fit) / Math.max(energy(minus(fit, signal)), 1e-20));
}

function transformer(size: number): { forward: (samples: Float32Array) => Spectrum; plan: Float32Array } {
  const plan = new Float32Array(size * PLAN_FLOATS_PER_SAMPLE);
  kernels.planFft(plan);
  const forward = (samples: Float32Array): Spectrum => {
    const bins = { re: new Float32Array(size / 2 + 1), im: new Float32Array(size / 2 + 1) };
    kernels.fft(bins.re, bins.im, samples, plan);
    return bins;
  };
  return { forward, plan };
}

/** Hann frames that overlap by half. */
function spectrogram(signal: Float32Array, size: number): Spectrum[] {
  const { forward } = transformer(size);
  const window = new Float32Array(size).map((_, i) => Math.sin((Math.PI * i) / size) ** 2);
  const frames = [];
  for (let start = 0; start + size <= signal.length; start += size / 2) {
    const frame = signal.slice(start, start + size);
    times.run(kernels, frame, frame, window);
    frames.push(forward(frame));
  }
  return frames;
}

/** The energy in these signals that fixed filters of `source` explain, as a share of the source's. */
export function explainedShare(signals: readonly Float32Array[], source: Float32Array, size = 2048): number {
  const reference = spectrogram(source, size);
  const power = new Float64Array(size / 2 + 1).map((_, k) =>
    reference.reduce((sum, { re, im }) => sum + re[k] ** 2 + im[k] ** 2, 0),
  );
  const floor = 1e-6 * Math.max(...power);
  let explained = 0;
  for (const signal of signals) {
    const crossRe = new Float64Array(power.length);
    const crossIm = new Float64Array(power.length);
    for (const [t, y] of spectrogram(signal, size).entries()) {
      const x = reference[t];
      for (let k = 0; k < power.length; k++) {
        crossRe[k] += x.re[k] * y.re[k] + x.im[k] * y.im[k];
        crossIm[k] += x.re[k] * y.im[k] - x.im[k] * y.re[k];
      }
    }
    explained += power.reduce((sum, p, k) => sum + (crossRe[k] ** 2 + crossIm[k] ** 2) / (p + floor), 0);
  }
  return explained / power.reduce((sum, p) => sum + p);
}

/** The energy in these signals that fixed filters of a pair explain, against the rest. It stops at 30 dB. */
export function steadinessDb(signals: readonly Float32Array[], pair: readonly Float32Array[], size = 8192): number {
  const [sources, outputs] = [pair, signals].map((list) => list.map((signal) => spectrogram(signal, size)));
  let [explained, all] = [0, 0];
  for (let k = 0; k <= size / 2; k++) {
    const overTime = (frames: Spectrum[]): Complex[] => frames.map(({ re, im }) => ({ re: re[k], im: im[k] }));
    const [left, right] = sources.map(overTime);
    // The two are at right angles, so what they explain adds up.
    const axes = [left, unexplained(right, left)];
    for (const output of outputs.map(overTime)) {
      const power = innerProduct(output, output).re;
      const rest = axes.reduce(unexplained, output);
      explained += power - innerProduct(rest, rest).re;
      all += power;
    }
  }
  return db(explained / Math.max(all - explained, explained / 1000));
}

const innerProduct = (a: readonly Complex[], b: readonly Complex[]): Complex =>
  a.reduce((sum, value, i) => added(sum, product(value, conjugate(b[i]))), { re: 0, im: 0 });

/** What is left of a series once the nearest multiple of another is out. */
function unexplained(series: readonly Complex[], axis: readonly Complex[]): Complex[] {
  const { re, im } = innerProduct(series, axis);
  const power = innerProduct(axis, axis).re + 1e-30;
  return series.map((value, i) => subtracted(value, product(axis[i], { re: re / power, im: im / power })));
}

/** The kurtosis of the bins from 600 Hz to 8 kHz, against that of steady noise. Restless gains push it above 1. */
export function flicker(signal: Float32Array, size = 1024): number {
  const frames = spectrogram(signal.subarray(RATE, -RATE), size);
  const ratios = [];
  for (let k = Math.ceil((600 * size) / RATE); k < (8000 * size) / RATE; k++) {
    const powers = frames.map(({ re, im }) => re[k] ** 2 + im[k] ** 2);
    ratios.push(mean(powers.map((power) => power ** 2)) / (2 * mean(powers) ** 2));
  }
  return mean(ratios);
}

/** The delay, up to about a second either way, at which `signal` best matches `source`. */
export function lagFrames(signal: Float32Array, source: Float32Array, size = 2 ** 17): number {
  const { forward, plan } = transformer(size);
  const y = forward(signal.subarray(0, size));
  const x = forward(source.subarray(0, size));
  product.run(kernels, y, y, { re: x.re, im: scaled(x.im, -1) });
  const match = new Float32Array(size);
  kernels.inverseFft(match, y.re, y.im, plan);
  const best = match.reduce((at, value, i) => (Math.abs(value) > Math.abs(match[at]) ? i : at), 0);
  return best < size / 2 ? best : best - size;
}

/** As long as the signal. */
export function convolved(signal: Float32Array, taps: Float32Array): Float32Array {
  const whole = new Float32Array(2 ** Math.ceil(Math.log2(signal.length + taps.length)));
  const { forward, plan } = transformer(whole.length);
  const [x, h] = [signal, taps].map((part) => {
    whole.fill(0).set(part);
    return forward(whole);
  });
  product.run(kernels, x, x, h);
  kernels.inverseFft(whole, x.re, x.im, plan);
  return whole.slice(0, signal.length);
}

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;
