// Coded streams that are stored as if they were PCM.

import { spawnSync } from 'node:child_process';
import { afterEach, expect, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { ffmpeg } from '../support/files.ts';
import { readSource, render, saved } from '../support/in-process.ts';
import { chunk, fmt, joined, riff, words } from '../support/riff.ts';
import { noise, peak, RATE, silence, sine, tone } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
afterEach(() => void vi.unstubAllEnvs());

write(
  'bed.wav',
  [0, 0, 1, 0, 0, 0].map((centre) => (centre ? sine(RATE, 800, 0.1) : silence(RATE))),
  { layout: '5.1(side)' },
);
const coded = (options) => ffmpeg(['-i', at('bed.wav'), '-strict', '-2', ...options.split(' '), '-']);
const asWav = (data, format = {}) => saved(at('in.wav'), riff([fmt(format), chunk('data', data)]));
const pcm = (frames) => Buffer.from(Int16Array.from(noise(2 * frames), (sample) => 32768 * sample).buffer);

/** As on a CD: 14 bits of the stream in each word. */
function fourteenBits(bytes) {
  const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return Buffer.from(Int16Array.from(bits.match(/.{14}/g), (word) => (Number.parseInt(word, 2) << 18) >> 18).buffer);
}

const STREAMS = {
  'AC-3': () => coded('-c:a ac3 -f spdif'),
  DTS: () => coded('-c:a dca -b:a 768k -f spdif'),
  'DTS as on a CD': () => fourteenBits(coded('-c:a dca -b:a 1344k -f dts')),
};

function expectBed({ layout, channels, rate, warnings }, start = 0) {
  expect([layout, rate, warnings]).toEqual([
    '5.1',
    RATE,
    [expect.stringContaining('dressed as PCM, which FFmpeg decoded')],
  ]);
  expect(tone(channels[2].subarray(start + 6000, start + 30000), 800).amplitude).toBeCloseTo(0.1, 2);
  expect(peak(channels[0], channels[1], channels[2].subarray(0, start))).toBeLessThan(0.001);
}

test.each(Object.keys(STREAMS))('%s in a WAV file is decoded, or refused with that cause', async (name) => {
  const path = asWav(STREAMS[name]());
  expectBed(await readSource(path));
  vi.stubEnv('PATH', at('nothing'));
  await expect(readSource(path)).rejects.toThrow(`${name.split(' ')[0]} dressed as PCM, and there is no ffmpeg`);
});

test.each([
  ['wide.wav', 'pcm_s24le'],
  ['float.wav', 'pcm_f32le'],
  ['rip.flac', 'flac'],
  ['master.mov', 'pcm_s24be'],
])('it is found in %s too, and keeps its time after silence', async (name, codec) => {
  const data = joined(Buffer.alloc(4 * 30000), STREAMS['AC-3'](), Buffer.alloc(4 * 20000));
  ffmpeg(['-f', 's16le', '-ar', `${RATE}`, '-ac', '2', '-i', '-', '-c:a', codec, at(name)], data);
  const source = await readSource(at(name));
  expectBed(source, 30000);
  expect(source.channels[0]).toHaveLength(data.length / 4);
});

test.each([
  [
    'in the middle of sound',
    () => joined(pcm(RATE), STREAMS['AC-3'](), pcm(RATE)),
    /AC-3 dressed as PCM.*decode that first/,
  ],
  ['before sound', () => joined(STREAMS.DTS(), pcm(RATE)), /DTS dressed as PCM.*decode that first/],
  ['of E-AC-3', () => coded('-c:a eac3 -f spdif'), /E-AC-3 dressed as PCM; decode that first/],
  ['without bursts', () => coded('-c:a ac3 -f ac3'), /AC-3 dressed as PCM; decode that first/],
  [
    'for three seconds of a long file',
    () => joined(Buffer.alloc(4 * 70 * RATE), ...Array(3).fill(STREAMS['AC-3']()), Buffer.alloc(4 * 60 * RATE)),
    /AC-3 dressed as PCM, in channel 1 at 7[012]\./,
  ],
])('a stream %s is refused', async (_, data, cause) => {
  await expect(render(asWav(data()), at('out.wav'))).rejects.toThrow(cause);
});

test('Dolby E on channels 3 and 4 is refused, unless only the stereo beside it is read', async () => {
  const bursts = [
    [0x6f872, 0x54e1f],
    [28 << 4, 0],
  ];
  const frameOf = (i) => words(...[1, 2, ...(bursts[i % 1920] ?? [0, 0]), 5, 6].map((word) => [3, word << 4]));
  const path = asWav(joined(...Array.from({ length: 9600 }, (_, i) => frameOf(i))), {
    channels: 6,
    bytes: 3,
    mask: 0x3f,
  });
  await expect(render(path, at('out.wav'))).rejects.toThrow('Dolby E dressed as PCM, in channel 3 at 0.000 s');
  expect((await readSource(path, { source: 'stereo' })).layout).toBe('stereo');
});

test('a stream that flows through pipes is refused before any noise comes out', () => {
  const input = riff([fmt(), chunk('data', STREAMS['AC-3'](), { size: -1 })], { size: -1 });
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, 'render', '-', '-'], { input });
  expect([status, stdout.length < 4096, `${stderr}`]).toEqual([
    1,
    true,
    expect.stringContaining('AC-3 dressed as PCM'),
  ]);
});

test('sound that holds a sync by chance, or the first word of one again and again, is sound', async () => {
  const data = pcm(RATE);
  words([2, 0xf872], [2, 0x4e1f]).copy(data, 4000);
  for (let at = 8000; at < data.length; at += 512) data.writeUInt16LE(0x0b77, at);
  expect(await readSource(asWav(data))).toMatchObject({ layout: 'stereo', warnings: [] });
});
