// The sound of a container stays where its picture has it.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { placeByClock } from '../../cli/formats/input/ffmpeg/clock.ts';
import { secondsOfTimecode } from '../../cli/formats/input/ffmpeg/timecode.ts';
import { ffmpeg } from '../support/files.ts';
import { readFile, render, saved } from '../support/in-process.ts';
import { glide, lateness, picture } from '../support/programme.ts';
import { joined } from '../support/riff.ts';
import { peak, RATE } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, json } = workspace();
const sound = glide(3 * RATE);
write('sound.wav', [sound, sound]);
afterEach(() => void vi.unstubAllEnvs());

/** `before` are options for the sound as an input, and `after` for the output. */
function video(name, codec, { before = '', after = '', seconds = 4, rate = 25 } = {}) {
  const words = (text) => text.split(' ').filter(Boolean);
  const inputs = [...picture(seconds, rate), ...words(before), '-i', at('sound.wav')];
  ffmpeg([...inputs, '-c:v', 'mpeg2video', '-bf', '2', '-c:a', codec, '-strict', '-2', ...words(after), at(name)]);
  return at(name);
}

/** Matroska has times in whole milliseconds, and so has FFmpeg's edit list for a late start in MP4. */
const slackOf = (name, late = false) => (name.endsWith('mkv') || (late && name.endsWith('mp4')) ? 48 : 1);

const CONTAINERS = [
  ['mp4', 'aac'],
  ['mov', 'pcm_s24le'],
  ['mkv', 'flac'],
  ['mkv', 'aac'],
  ['mkv', 'ac3'],
  ['mkv', 'libvorbis'],
  ['mkv', 'truehd'],
  ['ts', 'aac'],
  ['ts', 'mp2'],
  ['vob', 'ac3'],
  ['vob', 'pcm_dvd'],
];

describe.each(CONTAINERS)('%s with %s', (container, codec) => {
  const name = `film.${container}`;

  test.each([0, 0.5])('sound that starts %d s late is heard then, with no warning', async (seconds) => {
    const { channels, warnings } = await readFile(video(name, codec, { before: `-itsoffset ${seconds}` }));
    const start = seconds * RATE;
    expect(warnings).toEqual([]);
    expect(peak(channels[0].subarray(0, Math.max(0, start - 2048)))).toBe(0);
    for (const from of [5000, 130000]) {
      expect(Math.abs(lateness(channels[0], start + from, sound, from))).toBeLessThanOrEqual(slackOf(name, start > 0));
    }
  });
});

test.each([
  ['mkv', 'flac'],
  ['mkv', 'aac'],
  ['ts', 'ac3'],
])('lost packets in %s with %s keep their time, and are named', async (container, codec) => {
  const [whole, name] = [video(`whole.${container}`, codec), `gaps.${container}`];
  const drop = 'noise=drop=between((pts-startpts)*tb\\,1\\,1.3)+eq(n\\,floor(2/(duration*tb)))';
  ffmpeg(['-i', whole, '-c', 'copy', '-bsf:a', drop, '-pes_payload_size', '0', at(name)]);
  const { channels, warnings } = await readFile(at(name));
  expect(warnings).toEqual([
    expect.stringMatching(/has gaps: silence stands for 0\.[34]\d+ s in 2 places, the first at [01]\./),
  ]);
  expect(peak(channels[0].subarray(1.1 * RATE, 1.25 * RATE))).toBe(0);
  for (const from of [20000, 75000, 120000]) {
    expect(Math.abs(lateness(channels[0], from, sound))).toBeLessThanOrEqual(slackOf(name));
  }
});

test('a packet that cannot be decoded keeps its time, also in a bare stream', async () => {
  ffmpeg(['-i', at('sound.wav'), '-b:a', '192k', at('whole.eac3')]);
  const bytes = readFileSync(at('whole.eac3'));
  const { channels, frames, warnings } = await readFile(
    saved(at('hurt.eac3'), bytes.fill(0xff, 30 * 768 + 8, 31 * 768)),
  );
  expect(warnings.join()).toContain('may be damaged');
  expect([frames, lateness(channels[0], 100256, sound, 100000)]).toEqual([
    (await readFile(at('whole.eac3'))).frames,
    0,
  ]);
});

test.each([
  ['in.m4a', 'aac', 44100],
  ['in.mp4', 'aac', RATE],
  ['in.mov', 'aac', RATE],
  ['in.mp4', 'libopus', RATE],
])('%s with %s at %d Hz loses its padding', async (name, codec, rate) => {
  ffmpeg(['-i', at('sound.wav'), '-c:a', codec, '-ar', `${rate}`, at(name)]);
  expect(await readFile(at(name))).toMatchObject({ frames: 3 * rate, warnings: [] });
});

test.each(['aac', 'libopus'])('%s in a Matroska video loses its delay and its padding, and no more', async (codec) => {
  expect((await readFile(video('film.mkv', codec))).frames).toBe(3 * RATE);
});

test("Apple's tag gives the true length of AAC", async () => {
  const tag = `iTunSMPB= 00000000 00000400 00000064 ${(3 * RATE - 100).toString(16).padStart(16, '0')}`;
  ffmpeg(['-i', at('sound.wav'), '-movflags', 'use_metadata_tags', '-metadata', tag, at('apple.m4a')]);
  expect((await readFile(at('apple.m4a'))).frames).toBe(3 * RATE - 100);
});

test('sound before the first picture is left out with a warning, unless the timeline is ignored', async () => {
  const path = video('early.mkv', 'flac', { before: '-itsoffset -0.48' });
  const { channels, frames, warnings } = await readFile(path);
  expect([frames, lateness(channels[0], 5000, sound, 5000 + 0.48 * RATE)]).toEqual([2.52 * RATE, 0]);
  expect(warnings).toEqual([expect.stringContaining('has 0.480 s of sound before its first picture')]);
  expect(json('render early.mkv out.wav --force --no-timeline')).toMatchObject({ frames: 3 * RATE, warnings: [] });
});

test('a track without a picture keeps its offset, unless it is a piece of a long programme', async () => {
  for (const [offset, frames] of [
    [0.5, 3.5 * RATE],
    [5000, 3 * RATE],
  ]) {
    ffmpeg(['-i', at('sound.wav'), '-c:a', 'flac', '-output_ts_offset', `${offset}`, at('late.mka')]);
    expect(await readFile(at('late.mka'))).toMatchObject({ frames, warnings: [] });
  }
});

test.each([0, 3600])('recordings that are joined, with clocks %d s apart, play on, with a warning', async (offset) => {
  const first = readFileSync(video('a.ts', 'ac3', { seconds: 3 }));
  const second = readFileSync(video('b.ts', 'ac3', { seconds: 3, after: `-output_ts_offset ${offset}` }));
  const { frames, warnings } = await readFile(saved(at('joined.ts'), joined(first, second)));
  expect(Math.abs(frames / RATE - 6)).toBeLessThan(0.05);
  expect(warnings).toContainEqual(expect.stringContaining('has a clock that leaps at 3.0'));
});

test("a broadcast of two stations lines each track up with its own station's picture", async () => {
  const inputs = [0, 2].flatMap((late) => [
    '-itsoffset',
    `${late}`,
    ...picture(3),
    '-itsoffset',
    `${late}`,
    '-i',
    at('sound.wav'),
  ]);
  const stations = '-map 0 -map 1 -map 2 -map 3 -fps_mode passthrough -program st=0:st=1 -program st=2:st=3'.split(' ');
  ffmpeg([...inputs, ...stations, at('two.ts')]);
  const { channels, warnings } = await readFile(at('two.ts'), { tracks: [2] });
  expect([Math.abs(lateness(channels[0], 9000, sound)) <= 1, warnings]).toEqual([true, []]);
});

test('a long silence in a broadcast is a gap if its picture goes on', async () => {
  const after = '-af asetpts=PTS+gte(T\\,1)*15/TB -pes_payload_size 0';
  const { channels } = await readFile(video('pause.ts', 'mp2', { seconds: 18, after }));
  expect(Math.abs(lateness(channels[0], 17 * RATE, sound, 2 * RATE))).toBeLessThanOrEqual(1);
});

test.each([
  ['cut.mp4', 'aac', '-movflags faststart'],
  ['cut.mkv', 'flac', ''],
])('%s that is cut short is held against its stated length', async (name, codec, after) => {
  const bytes = readFileSync(video(name, codec, { after }));
  const { warnings } = await readFile(saved(at(name), bytes.subarray(0, bytes.length / 2)));
  expect(warnings).toContainEqual(expect.stringMatching(/is cut short: it holds \d+ of 144000 frames/));
});

test('no frames from a track that states some is an error', async () => {
  const bytes = readFileSync(video('none.mp4', 'aac', { after: '-movflags faststart' }));
  const path = saved(at('none.mp4'), bytes.subarray(0, bytes.indexOf('mdat') + 4));
  await expect(readFile(path)).rejects.toThrow(/FFmpeg (decodes none of its frames|can't read it)/);
});

test('without ffprobe a file is still read, and the warning says what was not checked', async () => {
  const path = video('late.mkv', 'flac', { before: '-itsoffset 0.5' });
  mkdirSync(at('bin'));
  symlinkSync(execFileSync('which', ['ffmpeg'], { encoding: 'utf8' }).trim(), at('bin/ffmpeg'));
  vi.stubEnv('PATH', at('bin'));
  expect(await readFile(path)).toMatchObject({ frames: 3 * RATE, warnings: [expect.stringContaining('no ffprobe')] });
});

test.each([
  ['tc.mov', 25, '10:00:00:05', 36000.2 * RATE],
  ['tc.mxf', 25, '09:59:30:00', 35970 * RATE],
  ['tc.mkv', 24, '01:00:00:12', 3600.5 * RATE],
  ['tc.mov', '24000/1001', '01:00:00:00', 172972800],
  ['tc.mov', '30000/1001', '01:00:00;00', 172799827],
])('the timecode of %s at %s frames a second, %s, is the time reference', async (name, rate, timecode, frames) => {
  const before = name.endsWith('mxf') ? '' : '-itsoffset 0.5';
  const path = video(name, 'pcm_s16le', { rate, before, after: `-timecode ${timecode}` });
  expect((await render(path, at('out.wav'))).timeReference).toBe(Math.round(frames));
});

test("a track's own time reference moves with the silence before it", async () => {
  const path = video('ref.mkv', 'flac', { before: '-itsoffset 0.5', after: '-metadata time_reference=100000' });
  expect((await render(path, at('out.wav'))).timeReference).toBe(76000);
});

test('drop-frame counting skips numbers at each minute but the tenth', () => {
  const framesAt = (timecode, rate) => Math.round(secondsOfTimecode(timecode, rate) * rate);
  expect(['00:00:59;29', '00:01:00;02', '00:10:00;00'].map((code) => framesAt(code, 30000 / 1001))).toEqual([
    1799, 1800, 17982,
  ]);
  expect(framesAt('00:01:00;04', 60000 / 1001)).toBe(3600);
});

describe('a clock', () => {
  const FRAMES = 100 * RATE;
  const place = (offsetAt) => {
    const marks = Array.from({ length: FRAMES / 1000 }, (_, i) => ({ frame: 1000 * i, offset: offsetAt(i) }));
    return placeByClock({
      marks,
      frames: FRAMES,
      sampleRateHz: RATE,
      precisionSeconds: 0.002,
      origin: marks[0].offset,
      isGap: () => true,
    });
  };

  test.each([
    ['jitters', (i) => 400 * (i % 3), 800],
    ['is wrong for one packet', (i) => (i === 777 ? 5 * RATE : 0), 0],
    ['drifts', (i) => i, 4799],
    ['runs at half speed', (i) => -500 * i, -500 * 4799],
  ])('that %s leaves the sound in one piece', (_, offsetAt, driftFrames) => {
    expect(place(offsetAt)).toMatchObject({ edits: [{ from: 0, to: FRAMES, start: 0 }], driftFrames });
  });

  test('that takes small steps is followed once they add up', () => {
    expect(place((i) => 200 * Math.min(3, Math.floor(i / 100))).gaps).toEqual([{ start: 200000, frames: 400 }]);
  });

  test('that steps back a little drops what overlaps', () => {
    expect(place((i) => (i < 100 ? 0 : -1024)).edits).toEqual([
      { from: 0, to: 100000, start: 0 },
      { from: 101024, to: FRAMES, start: 100000 },
    ]);
  });
});
