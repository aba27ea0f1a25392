// Each native kernel, in every instruction set that this processor runs, against its TypeScript twin.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadAddon } from '../../cli/native/addon.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { minus, noise, peak } from '../support/signals.ts';

const seed = fc.integer({ min: 1, max: 1e6 });
const gain = fc.double({ min: -4, max: 4, noNaN: true });
const length = fc.oneof(fc.nat(40), fc.integer({ min: 1000, max: 1100 }));

/** It starts anywhere in its buffer, so no kernel can count on alignment. */
const signal = (frames) => fc.tuple(seed, fc.nat(7)).map(([s, skip]) => noise(frames + skip, s, 1).subarray(skip));
const positive = (frames) => signal(frames).map((samples) => samples.map((sample) => 0.1 + Math.abs(sample)));

const knots = fc
  .array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 70 })), { maxLength: 30 })
  .map((widths) => {
    let at = 0;
    return Int32Array.from([0, ...widths], (width) => {
      at += width;
      return at;
    });
  });
const grids = knots.chain((at) => fc.tuple(signal(at.at(-1) + 1), signal(at.length), fc.constant(at)));

const stableBiquad = fc
  .tuple(gain, gain, gain, fc.double({ min: 0, max: 0.95, noNaN: true }), gain)
  .map(([b0, b1, b2, radius, angle]) => [b0, b1, b2, -2 * radius * Math.cos(angle), radius * radius]);

const span = (frames) => fc.tuple(fc.nat(frames), fc.nat(frames)).map((ends) => ends.sort((a, b) => a - b));

const cascades = fc
  .tuple(
    length,
    fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 7 })),
    fc.array(stableBiquad, { minLength: 1, maxLength: 5 }),
    seed,
  )
  .chain(([n, rows, sections, s]) =>
    fc.tuple(
      signal(rows * n),
      signal(rows * n),
      fc.constant(Float64Array.from(sections.flat())),
      fc.constant(Float64Array.from(noise(4 * rows * sections.length, s))),
      span(n).map((ends) => Int32Array.from(ends)),
    ),
  );

/** The results, the array and its edges. */
const slices = fc
  .tuple(length, fc.nat(9))
  .chain(([n, count]) =>
    fc.tuple(positive(count), signal(n), fc.array(fc.nat(n), { minLength: count + 1, maxLength: count + 1 })),
  )
  .map(([out, a, edges]) => [out, a, Int32Array.from(edges).sort()]);

const fftSize = fc.integer({ min: 7, max: 15 }).map((bits) => 2 ** bits);

const ARGUMENTS = {
  copy: fc
    .tuple(fc.nat(20), fc.nat(20), length, fc.nat(3))
    .chain(([to, from, count, spare]) =>
      fc.tuple(
        signal(to + count + spare),
        fc.constant(to),
        signal(from + count),
        fc.constantFrom(from, Float32Array.of(from)),
        fc.constant(count),
      ),
    ),
  interpolate: grids,
  pool: grids.map(([fine, coarse, at]) => [coarse, fine, at]),
  staircase: slices.map(([coarse, fine, edges]) => [fine, coarse, edges]),
  slicePeaks: slices,
  sliceSums: slices.map(([out, a, edges]) => [Float64Array.from(out), a.map(Math.abs), edges]),
  peak: length.chain((n) =>
    fc.tuple(positive(3), fc.nat(2), signal(n), span(n)).map((args) => [...args.slice(0, 3), ...args[3]]),
  ),
  convolve: fc
    .tuple(fc.nat(200), fc.integer({ min: 1, max: 70 }))
    .chain(([n, taps]) => fc.tuple(signal(n), signal(n + taps - 1), signal(taps), span(n)))
    .map((args) => [...args.slice(0, 3), Int32Array.from(args[3])]),
  convolveSymmetric: fc
    .tuple(fc.nat(200), fc.integer({ min: 1, max: 70 }))
    .chain(([n, taps]) => fc.tuple(signal(n), signal(n), signal(n + 2 * taps - 2), signal(taps), signal(taps), span(n)))
    .map((args) => [...args.slice(0, 5), Int32Array.from(args[5])]),
  matrixProduct: fc
    .tuple(fc.integer({ min: 1, max: 10 }), fc.nat(130), fc.integer({ min: 1, max: 20 }))
    .chain(([rows, columns, depth]) =>
      fc.tuple(signal(rows * columns), signal(depth * rows), signal(depth * columns), fc.constant(depth)),
    ),
  byteMatrixProduct: fc.tuple(fc.nat(35), fc.nat(20)).chain(([rowWords, rows]) =>
    fc.tuple(
      signal(4 * rowWords),
      signal(rows).map((vector) => vector.map((value) => value / 128)),
      fc.int32Array({ minLength: rows * rowWords, maxLength: rows * rowWords }),
    ),
  ),
  biquads: cascades,
  envelope: length
    .chain((n) => fc.tuple(signal(n), signal(n), gain, fc.double({ min: 0, max: 1, noNaN: true }), span(n)))
    .map(([out, input, last, kept, ends]) => [out, input, Float64Array.of(last), kept, 0.001, Int32Array.from(ends)]),
  slide: fc.tuple(length, length).chain(([past, n]) =>
    fc.tuple(
      signal(past + n),
      signal(n),
      span(n).map((ends) => Int32Array.from(ends)),
    ),
  ),
  fft: fftSize.chain((size) => fc.tuple(signal(size / 2 + 1), signal(size / 2 + 1), signal(size))),
  inverseFft: fftSize.chain((size) => fc.tuple(signal(size), signal(size / 2 + 1), signal(size / 2 + 1))),
};

const GUARD = 8;

/** Calls a kernel on copies of the arguments, and gives every array, with guard elements on both sides. */
function call(kernels, name, original, inPlace) {
  const guarded = [];
  const args = original.map((argument) => {
    if (typeof argument === 'number') return argument;
    const start = GUARD + argument.byteOffset / argument.BYTES_PER_ELEMENT;
    const whole = new argument.constructor(start + argument.length + GUARD).fill(1);
    whole.set(argument, start);
    guarded.push(whole);
    return whole.subarray(start, -GUARD);
  });
  if (inPlace) args[0] = args[1];
  if (/fft/i.test(name)) {
    args.push(new Float32Array(4 * Math.max(...args.map((array) => array.length))));
    kernels.planFft(args.at(-1));
  }
  kernels[name](...args);
  return guarded;
}

describe.each(Object.entries(loadAddon().kernelSets))('%s', (_, native) => {
  test('has the same kernels as TypeScript, and each is tested here', () => {
    const handWritten = Object.keys(native).filter((name) => !name.includes('_'));
    expect(handWritten.sort()).toEqual(Object.keys(typescriptKernels).sort());
    expect(handWritten.sort()).toEqual([...Object.keys(ARGUMENTS), 'planFft'].sort());
  });

  test.each(Object.keys(ARGUMENTS))('%s agrees with its twin', (name) => {
    const property = fc.property(ARGUMENTS[name], fc.boolean(), (args, share) => {
      const inPlace = share && name === 'biquads';
      const actual = call(native, name, args, inPlace);
      for (const [i, expected] of call(typescriptKernels, name, args, inPlace).entries()) {
        expect(peak(minus(actual[i], expected))).toBeLessThanOrEqual(4e-6 * peak(expected));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  const [samples, taps, fewTaps] = [noise(299), noise(100, 2), noise(50, 3)];
  test.each([
    ['convolve', (out, ends) => native.convolve(out, samples, taps, ends)],
    [
      'convolveSymmetric',
      (out, ends) => native.convolveSymmetric(out.slice(), out, samples.subarray(1), fewTaps, fewTaps, ends),
    ],
  ])('%s gives the same bits, however the block is split', (_, filter) => {
    const [whole, pieces] = [new Float32Array(200), new Float32Array(200)];
    filter(whole, Int32Array.of(0, 200));
    const edges = [0, 1, 12, 50, 200];
    for (let i = 1; i < edges.length; i++) filter(pieces, Int32Array.of(edges[i - 1], edges[i]));
    expect(pieces).toEqual(whole);
    expect(peak(whole)).toBeGreaterThan(0);
  });

  const floats = (count) => new Float32Array(count);
  test.each([
    ['biquads', [floats(9), floats(8), new Float64Array(5), new Float64Array(4), Int32Array.of(0, 8)]],
    ['copy', [floats(2), 0, new Float64Array(2), 0, 2]],
    ['copy', [floats(8), 0, floats(8), floats(2), 2]],
    ['copy', [floats(8), 0, floats(8), Float32Array.of(7), 2]],
    ['copy', [floats(8), 1, floats(8), 0, 8]],
    ['copy', [floats(8), 0, floats(8), -1, 2]],
    ['copy', [floats(8), 0, floats(8), 0, Number.NaN]],
    ['pool', [floats(3), floats(8), Int32Array.of(0, 9, 7)]],
    ['staircase', [floats(8), floats(2), Int32Array.of(0, 3, 9)]],
    ['staircase', [floats(8), floats(2), Int32Array.of(-1, 3, 8)]],
    ['staircase', [floats(8), floats(2), Int32Array.of(0, 3)]],
    ['interpolate', [floats(8), floats(3), Int32Array.of(0, -2, 7)]],
    ['interpolate', [floats(8), floats(2), Int32Array.of(0, 3, 7)]],
    ['biquads', [floats(8), floats(8), new Float64Array(10), new Float64Array(4), Int32Array.of(0, 8)]],
    ['biquads', [floats(8), floats(8), new Float64Array(5), new Float64Array(4), Int32Array.of(0, 9)]],
    ['biquads', [floats(9), floats(9), new Float64Array(5), new Float64Array(8), Int32Array.of(0, 4)]],
    ['biquads', [floats(8), floats(8), new Float64Array(5), new Float64Array(8), Int32Array.of(0, 5)]],
    ['slicePeaks', [floats(2), floats(8), Int32Array.of(0, 3, 9)]],
    ['slicePeaks', [floats(2), floats(8), Int32Array.of(0, 3)]],
    ['sliceSums', [new Float64Array(2), floats(8), Int32Array.of(-1, 3, 8)]],
    ['slide', [floats(7), floats(8), Int32Array.of(0, 4)]],
    ['slide', [floats(16), floats(8), Int32Array.of(0, 9)]],
    ['peak', [floats(1), 1, floats(8), 0, 8]],
    ['peak', [floats(1), 0, floats(8), 0, 9]],
    ['convolve', [floats(8), floats(9), floats(3), Int32Array.of(0, 8)]],
    ['convolve', [floats(8), floats(10), floats(3), Int32Array.of(5, 4)]],
    ['convolve', [floats(8), floats(10), floats(3), Int32Array.of(-1, 4)]],
    ['convolve', [floats(8), floats(10), floats(3), Int32Array.of(0, 9)]],
    ['convolve', [floats(8), floats(10), floats(3), Int32Array.of(0)]],
    ['convolveSymmetric', [floats(8), floats(8), floats(11), floats(3), floats(3), Int32Array.of(0, 8)]],
    ['convolveSymmetric', [floats(8), floats(8), floats(12), floats(3), floats(2), Int32Array.of(0, 8)]],
    ['convolveSymmetric', [floats(8), floats(8), floats(12), floats(3), floats(3), Int32Array.of(0, 9)]],
    ['planFft', [floats(4 * 192)]],
    ['fft', [floats(33), floats(33), floats(64), floats(256)]],
    ['inverseFft', [floats(128), floats(65), floats(64), floats(512)]],
  ])("%s refuses arguments that don't fit (%#)", (name, args) => {
    expect(() => native[name](...args)).toThrow(/sizes don't fit|wrong type/);
  });
});
