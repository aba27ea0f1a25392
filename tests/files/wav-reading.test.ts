import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Job } from '../../cli/job.ts';
import { ffmpeg, floatsOf, readWav } from '../support/files.ts';
import { readSource, render, saved } from '../support/in-process.ts';
import { bext, chunk, fmt, joined, numbered, riff, words, wordsIn } from '../support/riff.ts';
import { peak } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at } = workspace();
const read = (bytes) => readSource(saved(at('in.wav'), bytes));

/** Two frames of stereo. */
const SAMPLES = [0.5, -0.25, -1, 0.125];
const CHANNELS = [Float32Array.of(0.5, -1), Float32Array.of(-0.25, 0.125)];
const integers = (bytes, bits = 8 * bytes, big = false) =>
  wordsIn(big)(...SAMPLES.map((x) => [bytes, x * 2 ** (bits - 1)]));
const floats = (Type) => Buffer.from(Type.from(SAMPLES).buffer);
const data = chunk('data', integers(2));
const ds64 = (riffSize, size) => chunk('ds64', words([8, riffSize], [8, size], [8, size / 4], [4, 0]));
const rifx = (format, samples) =>
  riff([fmt({ ...format, big: true }), chunk('data', samples, { big: true })], { id: 'RIFX' });
const long = (id) =>
  riff([ds64(100, 8), fmt(), chunk('data', integers(2), { size: -1 }), chunk('LIST', 'INFO')], { id, size: -1 });

test.each([
  ['8 bits', riff([fmt({ bytes: 1 }), chunk('data', Buffer.from([192, 96, 0, 144]))])],
  ['12 bits in 16', riff([fmt({ bits: 12 }), data])],
  ['20 bits in 24', riff([fmt({ bytes: 3, bits: 20 }), chunk('data', integers(3))])],
  ['24 bits in 32', riff([fmt({ bytes: 4, valid: 24, mask: 3 }), chunk('data', integers(4))])],
  ['24 bits in 32, in a plain header', riff([fmt({ bytes: 4, bits: 24 }), chunk('data', integers(4))])],
  ['27 bits in 32', riff([fmt({ bytes: 4, valid: 27, mask: 0 }), chunk('data', integers(4))])],
  ['64-bit floats', riff([fmt({ tag: 3, bytes: 8 }), chunk('data', floats(Float64Array))])],
  ['RIFX of 16 bits', rifx({}, integers(2, 16, true))],
  ['RIFX of 24 bits, extensible', rifx({ bytes: 3, mask: 3 }, integers(3, 24, true))],
  ['RIFX of floats', rifx({ tag: 3, bytes: 4 }, floats(Float32Array).swap32())],
  ['RF64', long('RF64')],
  ['BW64', long('BW64')],
  [
    'RF64 that was streamed',
    riff([ds64(0, 0), fmt(), chunk('data', integers(2), { size: -1 })], { id: 'RF64', size: -1 }),
  ],
  ['samples before their format', riff([data, fmt()])],
  [
    "Pro Tools' long fmt among other chunks",
    riff([
      chunk('JUNK', '\0'.repeat(92)),
      bext(),
      chunk('fmt ', joined(fmt().subarray(8), Buffer.alloc(24))),
      chunk('minf', 'x'),
      data,
    ]),
  ],
  ['an odd chunk without its padding', riff([chunk('note', 'abc', { pad: false }), fmt(), data])],
  ['sizes that were never filled in', riff([fmt(), chunk('data', integers(2), { size: 0 })], { size: 0 })],
  ['a RIFF size that is too large', riff([fmt(), data], { size: 999 })],
  ['a tag after its end', joined(riff([fmt(), data]), 'ID3\x04', Buffer.alloc(9000))],
])('reads %s', async (_, bytes) => {
  expect(await read(bytes)).toMatchObject({ channels: CHANNELS, rate: 48000, warnings: [] });
});

test('reads 24 bits at the bottom of 32, as ALSA writes them', async () => {
  const bytes = riff([fmt({ channels: 1, bytes: 4, bits: 24 }), chunk('data', words([4, 2 ** 22], [4, -1], [4, 3]))]);
  expect((await read(bytes)).channels).toEqual([Float32Array.of(0.5, -(2 ** -23), 3 * 2 ** -23)]);
});

test.each([
  ['alaw', 6],
  ['mulaw', 7],
])('reads every code of %s as FFmpeg does', async (format, tag) => {
  const codes = Buffer.from(Array.from({ length: 256 }, (_, i) => i));
  const { channels } = await read(riff([fmt({ tag, channels: 1, bytes: 1 }), chunk('data', codes)]));
  expect(channels).toEqual([floatsOf(ffmpeg(['-f', format, '-i', '-', '-f', 'f32le', '-'], codes))]);
});

test('a recording whose header was last written before its end is read to that end, with a warning', async () => {
  const { channels, warnings } = await read(joined(riff([fmt(), data]), Buffer.alloc(8000, 'A')));
  expect([channels[0].length, warnings]).toEqual([2002, [expect.stringContaining('its header only 2')]]);
});

test.each([
  ['RF64', riff([ds64(2 ** 32 + 80, 2 ** 32 + 8), fmt(), chunk('data', '', { size: -1 })], { id: 'RF64', size: -1 })],
  ['RIFF whose sizes have wrapped', riff([fmt(), chunk('data', '', { size: 8 })], { size: 44 })],
])('reads the end of %s, past 4 GiB', async (_, header) => {
  const path = saved(at('long.wav'), header);
  truncateSync(path, header.length + 2 ** 32);
  appendFileSync(path, integers(2));
  const channels = [new Float32Array(2), new Float32Array(2)];
  const result = await new Job().run(async (job) => {
    const file = await job.open(path);
    file.read(channels, 2 ** 30);
    return { frames: file.frames };
  });
  expect([result, channels]).toEqual([{ frames: 2 ** 30 + 2, warnings: [] }, CHANNELS]);
});

test.each(['16', '24', '32f'])(
  'silence gives silence at %s bits, and 0 and 1 frames keep their length',
  async (bitDepth) => {
    saved(at('in.wav'), riff([fmt(), chunk('data', Buffer.alloc(80000))]));
    expect(await render(at('in.wav'), at('out.wav'), { bitDepth })).toMatchObject({ peakDb: null, warnings: [] });
    expect(peak(...readWav(at('out.wav')))).toBe(0);
    for (const frames of [0, 1]) {
      await render(saved(at('in.wav'), numbered(2, { frames })), at('out.wav'), { bitDepth });
      const file = readFileSync(at('out.wav'));
      const bytes = (frames * 6 * Number.parseInt(bitDepth, 10)) / 8;
      expect(file.subarray(-bytes - 8, file.length - bytes)).toEqual(joined('data', words([4, bytes])));
    }
  },
);
