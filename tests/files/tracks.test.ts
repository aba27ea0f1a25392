import { beforeAll, expect, test } from 'vitest';
import { ffmpeg } from '../support/files.ts';
import { readSource } from '../support/in-process.ts';
import { picture } from '../support/programme.ts';
import { differenceDb, noise, padded, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const sounds = [1, 2, 3, 4, 5, 6].map((seed) => noise(RATE, seed));
const maps = (count) => Array.from({ length: count }, (_, i) => ['-map', `${i}`]).flat();

beforeAll(() => {
  const monos = sounds.flatMap((sound, i) => ['-i', write(`${i}.wav`, [sound])]);
  const master = [...maps(7), '-c:v', 'mpeg2video', '-c:a', 'pcm_s24le'];
  const labels = 'FL FC FR BL BR LFE'.split(' ').flatMap((label, i) => [`-filter:a:${i}`, `channelmap=0:${label}`]);
  ffmpeg([...picture(1), ...monos, ...master, at('master.mxf'), ...master, ...labels, at('master.mov')]);
  ffmpeg([
    ...[
      ...picture(2),
      '-i',
      write('pair.wav', sounds.slice(0, 2)),
      '-itsoffset',
      '0.25',
      '-i',
      at('2.wav'),
      '-i',
      at('3.wav'),
    ],
    ...[...maps(4), '-c:v', 'mpeg2video', '-c:a', 'pcm_f32le', '-disposition:a:0', '0', '-disposition:a:1', 'default'],
    ...['-metadata:s:a:0', 'language=eng', '-metadata:s:a:1', 'title=Commentary', at('film.mkv')],
  ]);
});

test("without --track the first is taken, and the warning lists them all and marks the file's default", () => {
  const { source, warnings } = json('render film.mkv out.wav --force');
  expect(source).toBe('stereo');
  expect(warnings).toEqual([
    'film.mkv has 3 audio tracks, and only the first is read: 1 (pcm_f32le, 2 channels, eng), 2 (pcm_f32le, mono, "Commentary", default), 3 (pcm_f32le, mono); --track picks another, and --track 1,2 joins mono ones',
  ]);
});

test('--track counts audio tracks from 1, and each keeps its own start', () => {
  expect(json('render film.mkv out.wav --force --track 2')).toMatchObject({ source: 'mono', warnings: [] });
  const wanted = Object.values(upmix(padded([sounds[2]], RATE / 4, 0), '5.1'));
  expect(differenceDb(read('out.wav'), wanted)).toBeLessThan(-120);
});

test.each(['master.mxf', 'master.mov'])('mono tracks of %s are joined in the order given', (name) => {
  expect(json(`render ${name} out.wav --force --track 3,1`)).toMatchObject({ source: 'stereo', warnings: [] });
  expect(differenceDb(read('out.wav'), Object.values(upmix([sounds[2], sounds[0]], '5.1')))).toBeLessThan(-120);
  expect(json(`analyze out.wav --against ${name} --against-track 3,1`).against.foldDownNullDb).toBeLessThan(-120);
});

test.each([
  ['master.mov', [0, 2, 1, 5, 3, 4], undefined],
  ['master.mxf', [0, 1, 2, 3, 4, 5], expect.stringContaining('so it is read as 5.1')],
])('six tracks of %s are 5.1: by their labels, or else in WAV order', async (name, order, doubt) => {
  const source = await readSource(at(name), { tracks: [1, 2, 3, 4, 5, 6] });
  expect(source).toMatchObject({ layout: '5.1', doubt });
  expect(
    differenceDb(
      source.channels,
      order.map((i) => sounds[i]),
    ),
  ).toBeLessThan(-130);
});

test('analyze, encode and tune take --track too', () => {
  expect(json('analyze film.mkv --track 3')).toMatchObject({ layout: 'mono', warnings: [] });
  expect(run('encode master.mxf encoded.wav --track 1,2').status).toBe(0);
  expect(run('tune film.mkv --output room.json --track 3').status).toBe(0);
});

test.each([
  ['film.mkv --track 4', 'it has 3 audio tracks, so there is no track 4'],
  ['pair.wav --track 2', 'it has 1 audio track, so there is no track 2'],
  ['film.mkv --track 1,2', 'only mono tracks can be joined, and track 1 is not'],
  ['film.mkv --track 0', 'Count audio tracks from 1'],
  ['film.mkv --track 2,2', 'It names a track twice'],
])('refuses %s', (line, cause) => {
  expectRefusal(`render ${line} new.wav`, cause);
});
