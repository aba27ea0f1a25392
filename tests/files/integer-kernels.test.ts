// The decoder's native loops do what their twins do, on nonsense too.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MOST_WEIGHTS, typescriptIntegerKernels } from '../../cli/formats/input/decoders/integer-kernels.ts';
import { loadAddon } from '../../cli/native/addon.ts';

const { integerKernels: native } = loadAddon();

const agree = (cases, run) =>
  fc.assert(
    fc.property(cases, (its) => void expect(run(native, its)).toEqual(run(typescriptIntegerKernels, its))),
    { seed: 1, numRuns: 500 },
  );

const between = (min, max) => fc.integer({ min, max });
const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: 'max' });
const bytes = listOf(fc.oneof(between(0, 255), fc.constant(0)), 1, 200).map((list) => Buffer.from(list));

test('partitions of Rice codes, up to and past the end of their bytes', () => {
  const cases = fc.tuple(bytes, between(0, 7), between(0, 2), between(2, 9), between(1, 4), between(4, 5));
  agree(cases, (kernels, [coded, position, from, frames, count, parameterBits]) => {
    const out = new Float64Array(frames * count);
    try {
      return [kernels.readPartitions(coded, position, out, from, frames, parameterBits), out];
    } catch (error) {
      return [error.name, error.message];
    }
  });
});

test('prediction of any order, until it runs away', () => {
  const [residuals, taps] = [listOf(between(-(2 ** 31), 2 ** 31), 32, 60), listOf(between(-16384, 16383), 1, 32)];
  agree(fc.tuple(residuals, taps, between(10, 15)), (kernels, [samples, own, shift]) => {
    const [out, weights] = [Float64Array.from(samples), new Float64Array(MOST_WEIGHTS)];
    weights.set(own);
    return [kernels.predict(out, weights, own.length, shift), out];
  });
});

test('packing', () => {
  const channels = listOf(listOf(between(-(2 ** 33), 2 ** 33), 5, 5), 1, 8);
  agree(fc.tuple(channels, between(1, 4), between(0, 7)), (kernels, [samples, width, shift]) => {
    const out = Buffer.alloc(5 * samples.length * width);
    kernels.pack(
      out,
      samples.map((channel) => Float64Array.from(channel)),
      width,
      shift,
    );
    return out;
  });
});

test('the check sum', () => {
  expect(native.crc16(Buffer.from('123456789'))).toBe(0xfee8);
  agree(bytes, (kernels, its) => kernels.crc16(its));
});
