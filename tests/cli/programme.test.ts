// Masters that start with line-up tone.

import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findProgramme } from '../../cli/analysis/programme-span.ts';
import { Job } from '../../cli/job.ts';
import { upmix } from '../../cli/library.ts';
import { endOfLineUpTone } from '../../dsp-ts/offline/line-up-tone.ts';
import { inMemory } from '../../dsp-ts/offline/recording.ts';
import { metered } from '../quality/dialogue-gate.ts';
import { music, SCORED_TRACKS, speech, trackPath } from '../quality/material.ts';
import { ffmpeg } from '../support/files.ts';
import { bext, ixml, numbered } from '../support/riff.ts';
import { cut, differenceDb, joined, noise, peak, plus, RATE, scaled, silence, sine } from '../support/signals.ts';
import { nativeKernels } from '../support/upmix.ts';
import { argumentsOf } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const tone = sine(3 * RATE, 1000, 10 ** (-18 / 20));
const show = cut(music(trackPath(SCORED_TRACKS[1])), 0, 4 * RATE).map((side) => scaled(side, 0.2));
const master = show.map((side) => joined([tone, silence(RATE), side]));
write('master.wav', master);
write('show.wav', show);

test('analyze measures the span as it would a file of its own, and without one warns of the tone', () => {
  const { file, frames, ...alone } = json('analyze show.wav');
  expect(json('analyze master.wav --programme 4-')).toMatchObject({
    ...alone,
    frames: 8 * RATE,
    programme: { fromSeconds: 4, toSeconds: 8 },
  });
  expect(run('analyze master.wav').stderr).toMatch(/starts with a steady tone until 3.0 s.*--programme/);
});

test('a spec gives its gain to the programme, and leaves the tone as it is', () => {
  expect(json('render master.wav plain.wav').warnings).toEqual([expect.stringContaining('steady tone')]);
  const report = json('render master.wav out.wav --spec ebu-r128 --programme 0:04-0:08 --bit-depth 32f');
  expect(report).toMatchObject({ warnings: [], spec: { pass: true }, programme: { fromSeconds: 4, toSeconds: 8 } });
  expect(report.loudness.gainDb).toBeGreaterThan(6);
  expect(differenceDb(...['out.wav', 'plain.wav'].map((name) => cut(read(name), 0, 3.9 * RATE)))).toBe(-200);
  const { integratedLufs, against } = json('analyze out.wav --programme 4-8 --against master.wav');
  expect(integratedLufs).toBeCloseTo(-23, 1);
  expect(against.foldDownNullDb).toBeLessThan(-120);
});

test("the input's loudness is that of the span, and a rerun of a batch checks the span", () => {
  json('render master.wav matched.wav --match-loudness --programme 4-');
  expect(json('analyze matched.wav --programme 4-').integratedLufs).toBeCloseTo(
    json('analyze show.wav').integratedLufs,
    1,
  );
  const line = 'render master.wav --out-dir up --spec ebu-r128 --programme';
  json(`${line} 4-`);
  expect(json(`${line} 4-`)).toMatchObject({ status: 'skipped', spec: { pass: true } });
  expect(run(`${line} 5-`).stderr).toContain('other settings');
});

test('integers get their headroom apart inside the span and outside it, so neither clips', () => {
  write(
    'hot.wav',
    [joined([scaled(tone, 7), silence(RATE), tone])].flatMap((side) => [side, side]),
  );
  const { headroomGainDb, warnings } = json('render hot.wav hot-out.wav --bit-depth 24 --programme 4-');
  expect([headroomGainDb, warnings]).toEqual([0, [expect.stringContaining('outside the programme, a gain of -')]]);
  const centre = read('hot-out.wav')[2];
  expect(peak(centre)).toBeLessThan(1);
  expect(peak(centre.subarray(5 * RATE, 6 * RATE))).toBeCloseTo(Math.SQRT2 * peak(tone), 2);
});

test('the gain starts without a click in the middle of a sound, and the API takes a span', async () => {
  const low = sine(2 * RATE, 50, 0.01);
  const spec = { integratedLufs: { target: -25, tolerance: 1 } };
  const { channels } = await upmix([low, low], { sampleRateHz: RATE, layout: 'stereo', spec, programme: '1.005-' });
  expect(metered(cut(channels, 1.005 * RATE)).integrated).toBeCloseTo(-25, 1);
  const steps = channels[0].subarray(RATE / 2, 1.5 * RATE).map((sample, i, all) => sample - (all[i - 1] ?? sample));
  expect(peak(steps)).toBeLessThan(0.01 * peak(channels[0]));
});

const timesIn = (name, typed) =>
  new Job().run(async (job) => {
    const file = await job.open(at(name));
    return { times: Object.values(await findProgramme(job, file, file, typed)) };
  });

function writeTimed(name, seconds, rate) {
  const speed = rate ? [ixml([], `<SPEED><TIMECODE_RATE>${rate}</TIMECODE_RATE></SPEED>`)] : [];
  writeFileSync(
    at(name),
    numbered(1, { rate: 1000, frames: 10000, before: [bext({ time: Math.round(seconds * 1000) }), ...speed] }),
  );
}
writeTimed('pal.wav', 35998, '25/1');
writeTimed('film.wav', 3601.6, '24000/1001');
writeTimed('unrated.wav', 3598);
ffmpeg([
  ...argumentsOf('-f lavfi -i testsrc=s=32x32:r=25:d=8 -f wav -i'),
  at('master.wav'),
  ...argumentsOf('-c:v mpeg2video -c:a pcm_s16le -timecode 09:59:56:00'),
  at('master.mov'),
]);

test.each([
  ['pal.wav', '10:00:00:00-10:00:05:05', 2, 7.2],
  ['pal.wav', '10:00:00 - 10:00:05.5', 2, 7.5],
  ['pal.wav', '0:01-00:00:03:05', 1, 3.2],
  ['pal.wav', '1,5s-', 1.5, 10],
  ['pal.wav', '-4', 0, 4],
  ['film.wav', '01:00:00:00-', 2, 10],
  ['unrated.wav', '01:00:00:00-', 2, 10],
  ['unrated.wav', '01:00:00:12-@24', 2.5, 10],
  ['unrated.wav', '01:00:00:00-@29.97', 5.6, 10],
  ['unrated.wav', '01:00:00;00-', 1.9964, 10],
  ['master.mov', '10:00:00:00-10:00:02:10', 4, 6.4],
])('in %s, %s is from %d to %d s', async (name, typed, ...times) => {
  expect(await timesIn(name, typed)).toEqual({ times: times.map((time) => expect.closeTo(time, 4)), warnings: [] });
});

test('an end past the end of the file gets a warning', async () => {
  expect(await timesIn('pal.wav', '1-20')).toEqual({
    times: [1, 10],
    warnings: [expect.stringContaining('lasts only')],
  });
});

test.each([
  ['unrated.wav --programme 30', '--programme takes FROM-TO'],
  ['unrated.wav --programme 5-3', 'is from 5.000 to 3.000 s'],
  ['unrated.wav --programme 11-', 'it lasts 10.000 s'],
  ['unrated.wav --programme 01:00:00:12-', 'it states no frame rate'],
  ['pal.wav --programme 10:00:00:25-', 'too many frames'],
])('analyze refuses `%s`', (line, cause) => expectRefusal(`analyze ${line}`, cause));

const endIn = (...channels) => endOfLineUpTone(nativeKernels, inMemory(channels, RATE));
const thenShow = (...head) => joined([...head, show[0]]);

test('tone is found after silence, under hiss, at other pitches, and with one side interrupted', () => {
  expect(endIn(thenShow(silence(RATE + 999), tone))).toBeCloseTo(4, 0);
  expect(endIn(thenShow(plus(tone, noise(tone.length, 1, 0.002))))).toBe(3);
  for (const hertz of [100, 400, 997, 10000]) expect(endIn(thenShow(sine(3 * RATE, hertz)))).toBe(3);
  expect(endIn(thenShow(tone.slice().fill(0, RATE, 1.25 * RATE)), thenShow(tone))).toBe(3);
});

test('speech, music, a chord, a fading note, a beep and a file of tone alone have none', () => {
  const fading = tone.map((sample, i) => sample * 0.5 ** (i / RATE));
  const chord = plus(plus(sine(3 * RATE, 220), sine(3 * RATE, 277)), sine(3 * RATE, 330));
  const others = [[speech()], [thenShow(chord)], [thenShow(fading)], [thenShow(tone.subarray(0, RATE))], [tone]];
  for (const channels of [...others, ...SCORED_TRACKS.map((track) => music(trackPath(track), 0))]) {
    expect(endIn(...channels)).toBeUndefined();
  }
});
