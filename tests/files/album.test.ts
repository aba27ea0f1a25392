import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { ffmpeg } from '../support/files.ts';
import { cut, joined, noise, plus, scaled } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();

/** Its second half is far louder, and too loud for integers. */
const voice = joined([noise(24000, 1, 0.02), noise(24000, 2, 0.45)]);
const SOUND = [plus(voice, noise(48000, 3, 0.02)), plus(scaled(voice, 0.9), noise(48000, 4, 0.02))];
const CUTS = [0, 16384, 16500, 48000];

function writeAlbum(folder, names, rate = 48000) {
  mkdirSync(at(folder));
  for (const [i, name] of names.entries()) write(`${folder}/${name}`, cut(SOUND, CUTS[i], CUTS[i + 1]), { rate });
  write(`${folder}.wav`, SOUND, { rate });
}

const records = (line) =>
  run(`render ${line} --gapless --json`)
    .stdout.trim()
    .split('\n')
    .map((record) => JSON.parse(record));

const bytesOf = (channels) => Buffer.concat(channels.map((channel) => Buffer.from(channel.buffer)));

function expectOneRender(paths, whole) {
  const tracks = paths.map(read);
  const together = tracks[0].map((_, channel) => joined(tracks.map((track) => track[channel])));
  expect(bytesOf(together).equals(bytesOf(read(whole)))).toBe(true);
}

test.each([
  ['floats', 'wav', '--tail'],
  ['dithered', 'wav', '--bit-depth 16'],
  ['converted', 'flac', '--sample-rate 44100 --loudness -16'],
])('%s tracks as .%s with %s join to one render, bit for bit', (name, format, options) => {
  writeAlbum(name, ['1.wav', '2.wav', '10.wav']);
  const reports = records(`${name} --out-dir ${name}-up --format ${format} ${options}`);
  const whole = json(`render ${name}.wav ${name}-up.${format} ${options}`);
  expect(reports).toMatchObject([1, 2, 3].map((track) => ({ album: { track, tracks: 3 }, peakDb: whole.peakDb })));
  expect(reports[0].frames).toBe(Math.round((CUTS[1] * whole.sampleRateHz) / 48000));
  expectOneRender(
    [1, 2, 10].map((number) => `${name}-up/${number}.${format}`),
    `${name}-up.${format}`,
  );
});

test('disc and track numbers come before names', () => {
  writeAlbum('plain', ['c.wav', 'b.wav', 'a.wav']);
  mkdirSync(at('tagged'));
  for (const [name, disc, track] of ['c19', 'b21', 'a22']) {
    const tags = ['-metadata', `disc=${disc}`, '-metadata', `track=${track}/9`];
    ffmpeg(['-i', at(`plain/${name}.wav`), ...tags, at(`tagged/${name}.${name === 'b' ? 'm4a' : 'flac'}`)]);
  }
  expect(records('tagged --out-dir tagged-up').map(({ input }) => input.at(7))).toEqual(['c', 'b', 'a']);
});

test('a rerun skips what is finished, makes a lost track as it was, and minds a change in any other', () => {
  writeAlbum('again', ['1.wav', '2.wav', '3.wav']);
  const statuses = () => records('again --out-dir again-up --bit-depth 16').map(({ status }) => status);
  statuses();
  expect(statuses()).toEqual(['skipped', 'skipped', 'skipped']);
  const [lost, kept] = [readFileSync(at('again-up/2.wav')), statSync(at('again-up/3.wav')).mtimeMs];
  rmSync(at('again-up/2.wav'));
  expect(statuses()).toEqual(['skipped', 'skipped', 'rendered']);
  expect(readFileSync(at('again-up/2.wav')).equals(lost)).toBe(true);
  expect(statSync(at('again-up/3.wav')).mtimeMs).toBe(kept);
  rmSync(at('again/1.wav'));
  expect(statuses()).toEqual(['failed', 'failed']);
});

test('each folder is an album, and a bad track fails only its own', () => {
  mkdirSync(at('shelf'));
  for (const name of ['good', 'bad']) writeAlbum(`shelf/${name}`, ['1.wav', '2.wav']);
  writeFileSync(at('shelf/bad/2.wav'), '');
  const outcomes = records('shelf --out-dir shelf-up --jobs 1').filter(({ input }) => /\/\d/.test(input));
  expect(outcomes.map(({ status }) => status)).toEqual(['failed', 'failed', 'rendered', 'rendered']);
  expect(outcomes[0].error).toBe('its album is not rendered: shelf/bad/2.wav: the file is empty');
  expect(readdirSync(at('shelf-up/bad'))).toEqual([]);
});

test('tracks may differ in width, and in rate if they are given one', () => {
  mkdirSync(at('mixed'));
  write('mixed/1.wav', [noise(4410)], { rate: 44100 });
  write('mixed/2.wav', cut(SOUND, 0, 6000));
  expect(records('mixed --out-dir mixed-up')[0].error).toContain('--sample-rate gives the album one rate');
  const sourceChanges = [
    { frame: 0, source: 'mono' },
    { frame: 4800, source: 'stereo' },
  ];
  expect(records('mixed --out-dir mixed-up --sample-rate 48k')).toMatchObject([
    { frames: 4800, sourceChanges },
    { frames: 6000 },
  ]);
});

test('--gapless needs a folder to write to', () => expectRefusal('render a.wav b.wav --gapless', '--out-dir'));

test("an album keeps only one track's files open", () => {
  mkdirSync(at('many'));
  for (let i = 0; i < 12; i++) write(`many/${i}.wav`, cut(SOUND, 100 * i, 100 * i + 100));
  const line = 'render many --out-dir many-up --gapless --split --layout 7.1.4'.split(' ');
  expect(spawnSync('prlimit', ['--nofile=100', process.execPath, COMMAND, ...line], { cwd: at('.') }).status).toBe(0);
  expect(readdirSync(at('many-up'))).toHaveLength(144);
});
