// One run of FFmpeg makes all the files, and another gives its own reading of each.

import { appendFileSync, copyFileSync, readFileSync } from 'node:fs';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { ffmpeg, splitChannels, tagsOf } from '../support/files.ts';
import { readSource, render, saved } from '../support/in-process.ts';
import { bodyOf, joined, words } from '../support/riff.ts';
import { cut, differenceDb, RATE, sine } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
const FRAMES = 2 * RATE + 77;
const tones = (count) => Array.from({ length: count }, (_, i) => sine(FRAMES, 40 + 15 * i, 0.3));
const WIDTHS = { mono: 1, stereo: 2, '5.1': 6, '7.1': 8 };

/** Name, layout, how near it must come to FFmpeg's reading in dB, and FFmpeg's options. */
const BUILT_IN = [
  ['16.aiff', 'stereo', -199, '-write_id3v2 1'],
  ['8.aiff', 'mono', -199, '-c:a pcm_s8'],
  ['24.aiff', '5.1', -199, '-c:a pcm_s24be'],
  ['sowt.aiff', 'stereo', -199, '-c:a pcm_s16le'],
  ['float.aiff', 'stereo', -199, '-c:a pcm_f64be'],
  [
    'a.flac',
    'stereo',
    -199,
    '-metadata time_reference=172800000 -metadata MOOD=calm -metadata REPLAYGAIN_TRACK_GAIN=1',
  ],
  ['bed.flac', '7.1', -199, '-sample_fmt s16'],
  ['flac.oga', 'stereo', -199, '-c:a flac'],
  ['a.mp3', 'stereo', -100, '-write_id3v1 1'],
  ['mono.mp3', 'mono', -100, '-q:a 4'],
  ['a.ogg', 'stereo', -100, '-c:a libvorbis'],
  ['bed.ogg', '5.1', -100, '-c:a libvorbis'],
  ['bed.opus', '7.1', -50, '-c:a libopus'],
];
const THROUGH_FFMPEG = [
  ['adpcm.wav', 'stereo', -199, '-c:a adpcm_ima_wav'],
  ['with:colon.caf', '5.1', -199, '-c:a pcm_s24le'],
];
const FILES = [...BUILT_IN, ...THROUGH_FFMPEG];
const TAGS = { title: 'Étude', artist: 'A & B' };

beforeAll(() => {
  const layouts = Object.keys(WIDTHS);
  const inputs = layouts.flatMap((layout) => ['-i', write(`${layout}.wav`, tones(WIDTHS[layout]))]);
  const tags = Object.entries(TAGS).flatMap((tag) => ['-metadata', tag.join('=')]);
  ffmpeg([
    ...inputs,
    ...FILES.flatMap(([name, layout, , options]) => [
      '-map',
      `${layouts.indexOf(layout)}`,
      ...options.split(' '),
      ...tags,
      at(name),
    ]),
  ]);
  ffmpeg([
    ...FILES.flatMap(([name]) => ['-i', at(name)]),
    ...FILES.flatMap(([name], i) => ['-map', `${i}:a`, '-f', 'f32le', at(`${name}.raw`)]),
  ]);
});

afterEach(() => {
  vi.unstubAllEnvs();
});

const hideFfmpeg = () => vi.stubEnv('PATH', at('nothing'));
const readingOf = (name, layout) => splitChannels(readFileSync(at(`${name}.raw`)), WIDTHS[layout]);

test.each(BUILT_IN)(
  '%s is read without FFmpeg, as %s of the right length and order',
  async (name, layout, withinDb) => {
    hideFfmpeg();
    const source = await readSource(at(name));
    expect(source).toMatchObject({ layout, rate: RATE, doubt: undefined, warnings: [] });
    expect(source.channels[0]).toHaveLength(FRAMES);
    expect(differenceDb(source.channels, readingOf(name, layout))).toBeLessThan(withinDb);
  },
);

test.each(THROUGH_FFMPEG)('%s is read through FFmpeg, and says so if there is none', async (name, layout, withinDb) => {
  const source = await readSource(at(name));
  expect(source).toMatchObject({ layout, warnings: [] });
  // FFmpeg 9 states the true length of ADPCM, and still decodes the padding.
  const [{ length }] = source.channels;
  const reading = readingOf(name, layout);
  expect([FRAMES, reading[0].length]).toContain(length);
  expect(differenceDb(source.channels, cut(reading, 0, length))).toBeLessThan(withinDb);
  hideFfmpeg();
  await expect(readSource(at(name))).rejects.toThrow('there is no ffmpeg on the PATH');
});

test.each([
  [-100, []],
  [100, [expect.stringContaining('is cut short')]],
])('a compressed WAV has the length of its fact chunk, %d frames from that of its blocks', async (extra, warnings) => {
  const bytes = readFileSync(at('adpcm.wav'));
  const frames = readingOf('adpcm.wav', 'stereo')[0].length + extra;
  bodyOf(bytes, 'fact').writeUInt32LE(frames);
  expect(await render(saved(at('fact.wav'), bytes), at('out.wav'))).toMatchObject({ frames, warnings });
});

test('a video gives its first audio track, and a warning about the others; one without any says that', async () => {
  const picture = ['-f', 'lavfi', '-i', 'color=s=16x16:d=1'];
  const tracks = '-map 0 -map 1 -map 2 -c:v mjpeg -c:a pcm_f32le'.split(' ');
  ffmpeg([
    ...picture,
    '-i',
    at('stereo.wav'),
    '-i',
    at('mono.wav'),
    ...tracks,
    at('film.mov'),
    '-map',
    '0',
    at('mute.avi'),
  ]);
  const { channels, warnings } = await readSource(at('film.mov'));
  expect(differenceDb(channels, tones(2))).toBe(-200);
  expect(warnings).toEqual([expect.stringContaining('has 2 audio tracks')]);
  await expect(readSource(at('mute.avi'))).rejects.toThrow('it has no audio');
});

test('a stream in a WAV file has its own channels, whatever the header says', async () => {
  ffmpeg(['-i', at('5.1.wav'), '-c:a', 'ac3', at('ac3.wav')]);
  const bytes = readFileSync(at('ac3.wav'));
  bodyOf(bytes, 'fmt ').writeUInt16LE(2, 2);
  expect((await readSource(saved(at('ac3.wav'), bytes))).layout).toBe('5.1');
});

test('the content counts, not the name', async () => {
  copyFileSync(at('a.flac'), at('flac.mp3'));
  hideFfmpeg();
  expect((await readSource(at('flac.mp3'))).channels[0]).toHaveLength(FRAMES);
});

test.each([0, 1, 2, 5, 8, 10, 12].map((i) => BUILT_IN[i]))(
  '%s that is cut short gives its start, with a warning',
  async (name, layout, withinDb) => {
    hideFfmpeg();
    const bytes = readFileSync(at(name));
    const { channels, warnings } = await readSource(saved(at(`cut-${name}`), bytes.subarray(0, 0.9 * bytes.length)));
    expect(warnings).toEqual([expect.stringContaining('is cut short')]);
    expect(channels[0].length).toBeGreaterThan(0.4 * FRAMES);
    expect(differenceDb(channels, cut(readingOf(name, layout), 0, channels[0].length))).toBeLessThan(withinDb);
  },
);

test('FLAC goes on after damage, and a chain of Ogg streams after its first', async () => {
  const bytes = readFileSync(at('a.flac'));
  const damaged = await readSource(saved(at('hurt.flac'), bytes.fill(0x55, 30000, 30100)));
  expect(damaged.warnings.join()).toContain('damaged');
  expect(damaged.channels[0].length).toBeGreaterThan(0.9 * FRAMES);
  copyFileSync(at('a.ogg'), at('chain.ogg'));
  appendFileSync(at('chain.ogg'), ffmpeg(['-i', at('stereo.wav'), '-c:a', 'libvorbis', '-f', 'ogg', '-']));
  expect((await readSource(at('chain.ogg'))).channels[0].length).toBeGreaterThan(1.9 * FRAMES);
});

test.each([0, 1])('AIFF, FLAC, Vorbis and Opus of %d frames keep that length', async (frames) => {
  const names = ['aiff', 'flac', 'ogg', 'opus'].map((extension) => at(`short.${extension}`));
  ffmpeg(['-i', write('short.wav', cut(tones(2), 9, 9 + frames)), names[0], '-frame_size', '4608', ...names.slice(1)]);
  hideFfmpeg();
  for (const name of names) expect((await render(name, at('out.wav'))).frames, name).toBe(frames);
});

test.each(['16.aiff', 'flac.oga', 'a.mp3', 'a.ogg', 'adpcm.wav'])("%s's tags carry over", async (name) => {
  await render(at(name), at('out.wav'));
  expect(tagsOf(at('out.wav'))).toMatchObject(TAGS);
});

test("FLAC's time reference and its own tags carry over, but not the old audio's gain", async () => {
  await render(at('a.flac'), at('out.wav'));
  expect(tagsOf(at('out.wav'))).toMatchObject({ ...TAGS, time_reference: '172800000' });
  const id3 = saved(
    at('tag.mp3'),
    joined(
      bodyOf(readFileSync(at('out.wav')), 'id3 '),
      ffmpeg(['-i', at('mono.wav'), '-id3v2_version', '0', '-f', 'mp3', '-']),
    ),
  );
  expect(tagsOf(id3)).toEqual({ ...TAGS, MOOD: 'calm' });
});

test("AIFF's markers become cue points", async () => {
  const mark = joined('MARK\0\0\0\x16\0\x02', '\0\x01\0\0\x01\0\x02In\0', '\0\x09\0\x01\0\0\x03Out');
  await render(saved(at('marked.aiff'), joined(readFileSync(at('sowt.aiff')), mark)), at('out.wav'));
  const output = readFileSync(at('out.wav'));
  const point = (number, frame) => joined(words([4, number], [4, frame]), 'data', words([8, 0], [4, frame]));
  expect(bodyOf(output, 'cue ')).toEqual(joined(words([4, 2]), point(1, 256), point(2, 65536)));
  expect(bodyOf(output, 'LIST').toString()).toMatch(/^adtllabl.*In\0.*labl.*Out\0$/s);
});
