// The twins that are more than a formula, against their definitions.

import { expect, test } from 'vitest';
import { Clock } from '../../dsp-ts/blocks/clock.ts';
import { glide } from '../../dsp-ts/blocks/ramp.ts';
import { typescriptKernels as kernels } from '../../dsp-ts/kernels/index.ts';
import { differenceDb, dot, noise } from '../support/signals.ts';

test('the FFT is the discrete Fourier transform, and its inverse undoes it', () => {
  const size = 256;
  const samples = noise(size);
  const [re, im, plan, back] = [129, 129, 4 * size, size].map((length) => new Float32Array(length));
  kernels.planFft(plan);
  kernels.fft(re, im, samples, plan);
  const bins = (wave) =>
    re.map((_, k) =>
      dot(
        samples,
        samples.map((_, n) => wave((-2 * Math.PI * k * n) / size)),
      ),
    );
  expect(differenceDb([re, im], [bins(Math.cos), bins(Math.sin)])).toBeLessThan(-110);
  kernels.inverseFft(back, re, im, plan);
  expect(differenceDb([back], [samples])).toBeLessThan(-130);
});

test('interpolate draws lines through the knots, and pool is its transpose', () => {
  const knots = Int32Array.of(0, 1, 5);
  const coarse = Float32Array.of(3, 0, 8);
  const lines = new Float32Array(6);
  kernels.interpolate(lines, coarse, knots);
  expect([...lines]).toEqual([3, 0, 2, 4, 6, 8]);
  const fine = noise(6);
  const pooled = new Float32Array(3);
  kernels.pool(pooled, fine, knots);
  expect(dot(pooled, coarse)).toBeCloseTo(dot(fine, lines), 5);
});

test('a biquad follows its difference equation across calls', () => {
  const coefficients = Float64Array.of(1, 2, 3, -0.5, 0.25);
  const state = new Float64Array(4);
  const [first, second] = [Float32Array.of(1, 0), Float32Array.of(0, 0)];
  kernels.biquads(first, first, coefficients, state, Int32Array.of(0, 2));
  kernels.biquads(second, second, coefficients, state, Int32Array.of(0, 2));
  expect([...first, ...second]).toEqual([1, 2.5, 4, 1.375]);
});

test('a ramp ends on its target', () => {
  const line = new Float32Array(4);
  glide.run(kernels, line, 1, 0, new Clock(4).progress);
  expect([...line]).toEqual([0.75, 0.5, 0.25, 0]);
});

test('convolve plays the taps in order, and only within its span', () => {
  const out = new Float32Array(4).fill(9);
  kernels.convolve(out, Float32Array.of(0, 0, 1, 0, 0, 0), Float32Array.of(1, 2, 3), Int32Array.of(0, 3));
  expect([...out]).toEqual([1, 2, 3, 9]);
});
