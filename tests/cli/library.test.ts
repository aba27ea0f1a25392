import { expect, test } from 'vitest';
import { layouts, parameters, presets, upmix } from '../../cli/library.ts';
import { metered } from '../quality/dialogue-gate.ts';
import { cut, differenceDb, noise, RATE, scene } from '../support/signals.ts';
import { preset, upmix as reference } from '../support/upmix.ts';

const input = scene(20001);

test('gives what the signal chain gives, and leaves its input alone', async () => {
  const result = await upmix(input, {
    sampleRateHz: RATE,
    layout: '7.1.4',
    preset: 'dialogue',
    settings: { 'trim-c': '-3 dB' },
  });
  const wanted = reference(input, '7.1.4', preset('dialogue', { 'trim-c': -3 }));
  expect(result).toMatchObject({ speakers: Object.keys(wanted), engine: 'native', warnings: [] });
  expect(differenceDb(result.channels, Object.values(wanted))).toBeLessThan(-120);
  expect(differenceDb(input, scene(20001))).toBe(-200);
});

test('takes three or four channels only if the source is named', async () => {
  const quad = [1, 2, 3, 4].map((seed) => noise(999, seed));
  await expect(upmix(quad, { sampleRateHz: RATE })).rejects.toThrow('if it is quad, set source to that');
  const { channels } = await upmix(quad, { sampleRateHz: RATE, layout: 'quad', settings: { source: 'quad' } });
  expect(differenceDb(channels, quad)).toBe(-200);
});

test('takes a bed and an empty buffer, keeps a tail, and gives two channels for headphones', async () => {
  const bed = [1, 2, 3, 4, 5, 6].map((seed) => noise(999, seed));
  const { channels } = await upmix(bed, { sampleRateHz: RATE, layout: '7.1', tail: true });
  expect(channels[0].length).toBeGreaterThan(999);
  expect(differenceDb(cut(channels, 0, 999), Object.values(reference(bed, '7.1')))).toBeLessThan(-120);
  const empty = await upmix([new Float32Array(0)], { sampleRateHz: RATE, settings: { monitor: 'binaural' } });
  expect(empty).toMatchObject({ speakers: ['L', 'R'], channels: [{ length: 0 }, { length: 0 }] });
});

test.each([
  ['a Float32Array for each channel', input[0], {}],
  ['differ in length: 20001, 1', [input[0], new Float32Array(1)], {}],
  ['the input: it has 0 channels', [], {}],
  ['sampleRateHz must be a number', input, { sampleRateHz: undefined }],
  ['layout must be a string, not number', input, { layout: 5.1 }],
  ['preset must be a string, not object', input, { preset: presets[0] }],
  ['settings must be an object, not null', input, { settings: null }],
  ['loop must be a boolean, not string', input, { loop: 'false' }],
  ['loudness takes -60 to 0 LUFS', input, { loudness: 23 }],
  ['loudness cannot be used with matchLoudness', input, { loudness: -23, matchLoudness: true }],
  ['48 Hz, is outside', input, { sampleRateHz: 48 }],
  ['did you mean trim-c', input, { settings: { 'trim-cc': 1 } }],
])('rejects: %s', async (cause, channels, options) => {
  await expect(upmix(channels, { sampleRateHz: RATE, ...options })).rejects.toThrow(cause);
});

test("reaches a loudness, or the input's", async () => {
  const lufsOf = async (options) =>
    metered((await upmix(input, { sampleRateHz: RATE, layout: 'stereo', ...options })).channels).integrated;
  expect(await lufsOf({ loudness: -31 })).toBeCloseTo(-31, 1);
  expect(await lufsOf({ matchLoudness: true, settings: { 'output-gain': -9 } })).toBeCloseTo(
    metered(input).integrated,
    1,
  );
});

test('warns of an option that it lacks', async () => {
  const { warnings } = await upmix(input, { sampleRateHz: RATE, truePeak: -1 });
  expect(warnings).toEqual([expect.stringMatching(/no option truePeak, .*did you mean truePeakDb/)]);
});

test('lists layouts, presets and parameters', () => {
  expect(layouts).toContainEqual({ name: '2.1', speakers: ['L', 'R', 'LFE'] });
  expect(presets[0].name).toBe('natural');
  expect(parameters).toContainEqual(expect.objectContaining({ id: 'output-gain', unit: 'dB', default: 0 }));
});
