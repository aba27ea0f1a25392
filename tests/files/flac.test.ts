// FLAC is read without FFmpeg throughout. Debian's `flac` makes the files.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { crc8, crc16 } from '../../cli/formats/input/decoders/crc.ts';
import { Job } from '../../cli/job.ts';
import { readFile, render, saved } from '../support/in-process.ts';
import { chunk, fmt, joined, riff } from '../support/riff.ts';
import { RATE } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at } = workspace();
const { PATH } = process.env;

beforeAll(() => {
  mkdirSync(at('bin'));
  symlinkSync(execFileSync('which', ['flac'], { encoding: 'utf8' }).trim(), at('bin/flac'));
});
beforeEach(() => void vi.stubEnv('PATH', at('bin')));
afterEach(() => void vi.unstubAllEnvs());

/** Each draws another kind of subframe or of stereo from the encoder. They give −1 to 1. */
const SHAPES = {
  silence: () => 0,
  lowest: () => -1,
  noise: (_, __, random) => 2 * random() - 1,
  tone: (i, channel) => Math.sin(0.03 * i + channel),
  nearlyMono: (i, _, random) => 0.9 * Math.sin(0.11 * i) + 0.01 * random(),
  opposed: (i, channel) => (((i >> 3) + channel) % 2 ? 1 : -1),
  ramp: (i) => (i % 999) / 999,
  coarse: (i) => Math.round(3 * Math.sin(0.02 * i)) / 4,
  clicks: (i) => +(i % 501 === 0),
};

function integersOf({ bits = 16, channels = 2, frames = 20000, shapes = ['tone'], seed = 1 }) {
  let state = seed;
  const random = () => {
    state = (48271 * state) % 0x7fffffff;
    return state / 0x7fffffff;
  };
  const scale = 2 ** (bits - 1);
  const shapeAt = (i) => SHAPES[shapes[Math.floor((i * shapes.length) / frames)]];
  return Array.from({ length: channels }, (_, channel) =>
    Array.from(
      { length: frames },
      (_, i) => Math.min(scale - 1, Math.round(scale * shapeAt(i)(i, channel, random))) + 0,
    ),
  );
}

const floatsOf = (integers, bits = 16) =>
  integers.map((channel) => Float32Array.from(channel, (x) => x / 2 ** (bits - 1)));

function encode(integers, { bits = 16, rate = RATE, options = [] } = {}) {
  const [bytes, channels] = [Math.ceil(bits / 8), integers.length];
  const data = Buffer.alloc(bytes * channels * integers[0].length);
  for (let i = 0; i < data.length / bytes; i++) {
    const sample = integers[i % channels][Math.floor(i / channels)] * 2 ** (8 * bytes - bits);
    if (bytes === 1) data[i] = sample + 128;
    else data.writeIntLE(sample, i * bytes, bytes);
  }
  const wav = saved(at('in.wav'), riff([fmt({ channels, rate, bytes, valid: bits, mask: 0 }), chunk('data', data)]));
  const flags = ['--silent', '--force', '--lax', '--no-padding', '--no-seektable', '--channel-map=none'];
  execFileSync('flac', [...flags, ...options, wav, '-o', at('made.flac')]);
  return readFileSync(at('made.flac'));
}

const sameSamples = (a, b) =>
  a.length === b.length && a.every((channel, i) => Buffer.from(channel.buffer).equals(Buffer.from(b[i].buffer)));

/** The TypeScript kernels must get the same. */
async function decode(bytes) {
  const path = saved(at('in.flac'), bytes);
  const { channels, ...facts } = await readFile(path);
  const { channels: its, ...itsFacts } = await readFile(
    path,
    {},
    Object.assign(new Job(), { integerKernels: undefined }),
  );
  expect([sameSamples(its, channels), itsFacts]).toEqual([true, facts]);
  return { channels, ...facts };
}

const DEPTHS = Array.from({ length: 29 }, (_, i) => 4 + i);

test.each(DEPTHS)('%d bits come back exactly, with any block size, predictor and channels', async (bits) => {
  const cases = fc.record({
    channels: fc.oneof(fc.constant(2), fc.integer({ min: 1, max: 8 })),
    frames: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 3000, max: 9000 })),
    shapes: fc.array(fc.constantFrom(...Object.keys(SHAPES)), { minLength: 1, maxLength: 6 }),
    seed: fc.integer({ min: 1, max: 9999 }),
    rate: fc.constantFrom(44100, 96000, 39000, 35467, 134560, 768000),
    block: fc.oneof(fc.constantFrom(192, 576, 256, 4096), fc.integer({ min: 33, max: 3000 })),
    order: fc.integer({ min: 0, max: 32 }),
    precision: fc.integer({ min: 5, max: 15 }),
    partitions: fc.integer({ min: 0, max: 15 }),
    ogg: fc.boolean(),
  });
  const property = fc.asyncProperty(cases, async ({ rate, block, order, precision, partitions, ogg, ...sound }) => {
    const integers = integersOf({ ...sound, bits });
    const options = `-m -b ${block} -l ${order} -q ${precision} -r ${partitions}${ogg ? ' --ogg' : ''}`.split(' ');
    const read = await decode(encode(integers, { bits, rate, options }));
    expect(read).toMatchObject({ rate, frames: sound.frames, warnings: [] });
    expect(sameSamples(read.channels, floatsOf(integers, bits))).toBe(true);
  });
  await fc.assert(property, { seed: bits, numRuns: 8 });
});

test.each([16, 65535])('blocks of %d frames come back exactly, to the last one of silence', async (block) => {
  const integers = integersOf({ bits: 24, channels: 3, frames: 140000, shapes: ['noise', 'silence'] });
  const read = await decode(encode(integers, { bits: 24, options: ['-b', `${block}`] }));
  expect([read.warnings, sameSamples(read.channels, floatsOf(integers, 24))]).toEqual([[], true]);
});

test('what `flac` never writes: blocks of changing size, and partitions of plain numbers, also of no bits', async () => {
  const bytesOf = (bits) =>
    Buffer.from(
      bits
        .replaceAll(' ', '')
        .match(/.{1,8}/g)
        .map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)),
    );
  const frame = (first, count, subframe) => {
    const header = Buffer.of(0xff, 0xf9, 0x6a, 0x02, first, count - 1);
    const body = joined(header, Buffer.of(crc8(header)), bytesOf(subframe));
    return joined(body, Buffer.of(crc16(body) >> 8, crc16(body)));
  };
  // The first-order predictor from 5, then three residuals of 3 bits; and from −2, with five of none.
  const stream = joined(
    frame(0, 4, '0 001001 0 00000101 00 0000 1111 00011 011 100 111'),
    frame(4, 6, '0 001001 0 11111110 01 0000 11111 00000'),
  );
  const { channels, warnings } = await decode(stream);
  expect([[...channels[0]].map((sample) => 128 * sample), warnings]).toEqual([
    [5, 8, 4, 3, -2, -2, -2, -2, -2, -2],
    [],
  ]);
});

const BLOCK = 4096;
const music = integersOf({ frames: 5 * BLOCK + 99, shapes: ['nearlyMono'] });

function frameStart(bytes, number) {
  for (let at = 42; ; at++) {
    if (bytes.readUInt16BE(at) === 0xfff8 && bytes[at + 4] === number && (bytes[at + 2] & 15) === 0xa) return at;
  }
}
const without = (from, to) => floatsOf(music).map((channel) => channel.fill(0, from, to));

test.each([
  ['a changed byte', 2, (bytes, from) => bytes.fill(bytes[from + 99] ^ 1, from + 99, from + 100)],
  ['a frame that is gone', 2, (bytes, from) => joined(bytes.subarray(0, from), bytes.subarray(frameStart(bytes, 3)))],
  [
    'nonsense with the right check sum',
    2,
    (bytes, from) => {
      const end = frameStart(bytes, 3) - 2;
      bytes[from + 6] |= 0x80;
      bytes.writeUInt16BE(crc16(bytes.subarray(from, end)), end);
      return bytes;
    },
  ],
  ['a ruined first frame', 0, (bytes, from) => bytes.fill(0, from, from + 99)],
  ['a ruined last frame', 5, (bytes) => bytes.fill(bytes.at(-1) ^ 1, bytes.length - 1)],
])('after %s, silence keeps its time and all else is exact', async (_, number, damage) => {
  const bytes = encode(music);
  const { channels, warnings } = await decode(damage(bytes, frameStart(bytes, number)));
  expect(sameSamples(channels, without(number * BLOCK, (number + 1) * BLOCK))).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(`is damaged: .* at ${((number * BLOCK) / RATE).toFixed(3)} s`)]);
});

test('a frame that comes twice is played twice, with a warning', async () => {
  const bytes = encode(music);
  const { warnings } = await decode(
    joined(bytes.subarray(0, frameStart(bytes, 3)), bytes.subarray(frameStart(bytes, 2))),
  );
  expect(warnings).toEqual([expect.stringContaining('holds 24675 frames, and its header only 20579')]);
});

const AT = { totalFrames: 22, md5: 26 };

test.each([
  ["don't have the MD5 sum that it states", (bytes) => bytes.fill(1, AT.md5, AT.md5 + 4)],
  ['is cut short: it holds 20579 of 30000 frames', (bytes) => bytes.writeUInt32BE(30000, AT.totalFrames)],
  ['holds 20579 frames, and its header only 9000', (bytes) => bytes.writeUInt32BE(9000, AT.totalFrames)],
])('the decode is held against the header: %s', async (warning, edit) => {
  const bytes = encode(music);
  edit(bytes);
  const { channels, warnings } = await decode(bytes);
  expect([sameSamples(channels, floatsOf(music)), warnings]).toEqual([true, [expect.stringContaining(warning)]]);
});

test.each([{}, { bitDepth: '16', loudness: 'input' }, { settings: { repair: 'auto' } }, { sampleRateHz: 44100 }])(
  'a bounce with %j gives what the same samples give as WAV, and still checks the MD5',
  async (order) => {
    const bytes = encode(integersOf({ frames: 150001, shapes: ['nearlyMono', 'tone'] }));
    const input = saved(at('in.flac'), bytes.fill(1, AT.md5, AT.md5 + 4));
    const plain = await render(at('in.wav'), at('plain.wav'), { ...order, metadata: false });
    const coded = await render(input, at('coded.wav'), { ...order, metadata: false });
    expect(readFileSync(at('coded.wav')).equals(readFileSync(at('plain.wav')))).toBe(true);
    expect(coded.warnings.filter((warning) => !plain.warnings.includes(warning))).toEqual([
      expect.stringContaining("don't have the MD5 sum"),
    ]);
  },
);

test.each([
  ['no stated length or sum', (bytes) => bytes.fill(0, AT.totalFrames, AT.md5 + 16)],
  [
    'an ID3 tag at each end',
    (bytes) => joined('ID3\x03\0\0\0\0\0\x0a', Buffer.alloc(10), bytes, 'TAG', Buffer.alloc(125)),
  ],
  ['no header, and other bytes first', (bytes) => joined('\xff\xf8 noise', bytes.subarray(frameStart(bytes, 0)))],
])('a stream with %s is sound', async (_, edit) => {
  const { channels, warnings } = await decode(edit(encode(music)));
  expect([sameSamples(channels, floatsOf(music)), warnings]).toEqual([true, []]);
});

test.each([
  ['without', at('bin')],
  ['with', PATH],
])('a header with none of its frames is an error, %s FFmpeg', async (_, path) => {
  const bytes = encode(music);
  vi.stubEnv('PATH', path);
  await expect(decode(bytes.subarray(0, frameStart(bytes, 0)))).rejects.toThrow(
    'none of its FLAC frames can be decoded',
  );
});

test('a stream may change its depth and its channels; a new rate needs FFmpeg', async () => {
  const [first, second] = [integersOf({ channels: 1, bits: 8 }), integersOf({ bits: 24 })];
  const framesOf = (bytes) => bytes.subarray(bytes.indexOf(Buffer.of(0xff, 0xf8), 42));
  const start = framesOf(encode(first, { bits: 8 }));
  const { channels, parts, warnings } = await decode(joined(start, framesOf(encode(second, { bits: 24 }))));
  expect([parts.map((part) => [part.start, part.channels]), warnings]).toEqual([
    [
      [0, 1],
      [20000, 2],
    ],
    [],
  ]);
  expect(sameSamples([channels[0].slice(0, 20000)], floatsOf(first, 8))).toBe(true);
  expect(
    sameSamples(
      channels.map((channel) => channel.slice(20000)),
      floatsOf(second, 24),
    ),
  ).toBe(true);
  await expect(decode(joined(start, framesOf(encode(first, { bits: 8, rate: 32000 }))))).rejects.toThrow(
    'its sample rate goes from 48000 to 32000 Hz at 0.417 s, and there is no ffmpeg',
  );
});
