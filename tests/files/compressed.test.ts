// Compressed input is decoded once, whatever the bounce asks of it, and whatever is wrong with it.

import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { ByteFile } from '../../cli/formats/byte-file.ts';
import { ffmpeg } from '../support/files.ts';
import { render, saved } from '../support/in-process.ts';
import { joined } from '../support/riff.ts';
import { noise, RATE, scaled, sine } from '../support/signals.ts';
import { argumentsOf } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write } = workspace();
afterEach(() => void vi.restoreAllMocks());

/** R is inverted, for the spot check and the repair to find. */
const hiss = noise(3 * RATE + 1, 5, 0.5);
write('sound.wav', [hiss, scaled(hiss, -1)]);

function encoded(name, line = '') {
  ffmpeg(['-i', at('sound.wav'), ...argumentsOf(line), at(name)]);
  return readFileSync(at(name));
}

const FILES = {
  'a.mp3': encoded('a.mp3'),
  'a.ogg': encoded('a.ogg', '-page_duration 100000'),
  'a.m4a': encoded('a.m4a', '-aac_coder fast -movflags faststart'),
  'a.ac3': encoded('a.ac3'),
  'a.opus': encoded('a.opus', '-ac 6 -compression_level 0'),
};

/** The report or the error, and how many temporary files took sound. FFmpeg's log waits in another. */
async function bounce(name, { output = 'out.wav', ...options } = {}) {
  const spool = vi.spyOn(ByteFile, 'spool');
  const report = await render(at(name), at(output), options).catch(({ message }) => ({ error: message }));
  return { ...report, copies: spool.mock.results.filter(({ value }) => value.size > 0).length };
}

test.each([
  ['a.ogg', {}],
  ['a.ac3', { bitDepth: '16', loudness: 'input' }],
  ['a.mp3', { settings: { repair: 'auto' } }],
  ['a.opus', { settings: { 'source-detect': true } }],
  ['a.m4a', { output: 'out.flac', bitDepth: '24' }],
])('%s with %j is decoded once', async (name, options) => {
  expect(await bounce(name, options)).toMatchObject({ status: 'rendered', copies: 1 });
});

test('a file that is shorter than it states has its warnings in their order', async () => {
  saved(at('cut.m4a'), FILES['a.m4a'].subarray(0, 30000));
  expect((await bounce('cut.m4a')).warnings.join()).toMatch(/is cut short.*inverted polarity/);
});

const holed = (bytes) => joined(bytes.subarray(0, bytes.length >> 1), bytes.subarray((bytes.length >> 1) + 3001));

test.each([
  ['holed.mp3', () => holed(FILES['a.mp3']), 'is damaged'],
  ['holed.ogg', () => holed(FILES['a.ogg']), 'is damaged'],
  ['holed.ac3', () => holed(FILES['a.ac3']), 'may be damaged'],
  ['cut.mp3', () => FILES['a.mp3'].subarray(0, 30001), 'is cut short'],
  ['wider.ac3', () => joined(FILES['a.ac3'], encoded('b.ac3', '-ac 6 -t 1')), 'its channels change'],
  ['gap.mkv', () => encoded('b.mkv', '-af asetpts=PTS+gte(T\\,2)*0.5/TB -c:a flac'), 'has a gap'],
])('%s gets a warning', async (name, bytes, warning) => {
  saved(at(name), bytes());
  expect((await bounce(name)).warnings.join()).toContain(warning);
});

test('a coded stream in a lossless track is found, and decoded', async () => {
  const words = ffmpeg(['-i', at('a.ac3'), ...argumentsOf('-c copy -f spdif -')]);
  ffmpeg([...argumentsOf(`-f s16le -ar ${RATE} -ac 2 -i - -c:a alac`), at('words.m4a')], words);
  expect((await bounce('words.m4a')).warnings.join()).toContain('holds AC-3 dressed as PCM');
});

test('a guess at the layout is held against all of the sound', async () => {
  const bass = sine(hiss.length, 50);
  const late = bass.map((sample, frame) => (frame < RATE ? hiss[frame] / 1000 : sample));
  ffmpeg(['-i', write('six.wav', [hiss, hiss, hiss, hiss, hiss, late]), '-c:a', 'copy', at('six.mka')]);
  expect((await bounce('six.mka')).error).toContain('channel 6 holds only bass');
});

test('a refusal has its true cause', async () => {
  expect((await bounce('a.opus', { layout: 'quad' })).error).toContain('lacks some of its speakers');
});
