// The fold-down, the headphone version and the loop.

import { expect, test } from 'vitest';
import { upmix } from '../../cli/library.ts';
import { music, SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { mixOf } from '../support/changing.ts';
import { byName, cut, db, differenceDb, energy, foldDown, joined, peak, RATE, scaled } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { write, read, run, json, expectRefusal } = workspace();
const song = cut(music(trackPath(SCORED_TRACKS[1])), 0, RATE);
write(
  'loud.wav',
  song.map((side) => scaled(side, 0.99 / peak(...song))),
);

test('stereo from a bed is its fold-down, at the levels that are set', () => {
  const bed = mixOf('5.1', 20000);
  write('bed.wav', bed, { layout: '5.1' });
  expect(run('render bed.wav two.wav --layout stereo --set fold-surround=-6').stdout).toContain(
    'stereo (the fold-down of 5.1)',
  );
  const speakers = byName(['L', 'R', 'C', 'LFE', 'Ls', 'Rs'], bed);
  expect(differenceDb(read('two.wav'), foldDown(speakers, { 'fold-surround': -6 }))).toBeLessThan(-120);
  expectRefusal('render bed.wav four.wav --layout quad', 'or stereo for its fold-down');
});

test('floats that pass full scale get a warning, and the headphone version gets headroom in its place', () => {
  const plain = json('render loud.wav plain.wav --layout stereo --set monitor=binaural --set output-gain=3');
  expect(plain.warnings).toEqual([
    expect.stringContaining(`passes full scale, with a peak of +${plain.peakDb.toFixed(2)}`),
  ]);
  const report = json('render loud.wav phones.wav --layout binaural --set output-gain=3');
  expect(report).toMatchObject({
    speakers: ['L', 'R'],
    monitorLayout: '7.1.4',
    peakDb: expect.closeTo(-1, 1),
    warnings: [],
  });
  const lowered = read('plain.wav').map((side) => scaled(side, 10 ** (report.headroomGainDb / 20)));
  expect(differenceDb(read('phones.wav'), lowered)).toBeLessThan(-120);
});

/** Unrelated chords on each side and one in the middle, all under 2 kHz, with whole periods in so many frames. */
function loopOf(frames) {
  const chord = (seed) => {
    const periods = [110, 277, 523, 1319].map((hertz) => Math.round((hertz * (1 + seed / 7) * frames) / RATE));
    return (i) =>
      periods.reduce((sum, count, k) => sum + 0.05 * Math.sin((2 * Math.PI * count * i) / frames + k + seed), 0);
  };
  return [1, 2].map(chord).map((side) => new Float32Array(frames).map((_, i) => side(i) + chord(0)(i)));
}

/** How far the treble at the join stands over its median elsewhere, by the fourth difference. */
function clickDb(channels) {
  const WINDOW = 128;
  const { length } = channels[0];
  const treble = channels.map((channel) =>
    [0, 1, 2, 3].reduce(
      (signal) => signal.map((sample, i) => sample - (signal[i - 1] ?? 0)),
      joined([channel, channel]),
    ),
  );
  const around = (frame) => energy(...treble.map((signal) => signal.subarray(frame - WINDOW / 2, frame + WINDOW / 2)));
  const others = Array.from({ length: Math.floor(length / WINDOW) - 3 }, (_, i) => around((i + 2) * WINDOW));
  return db(around(length) / others.toSorted((a, b) => a - b)[others.length >> 1]);
}

test.each([
  [50001, {}],
  [50001, { preset: 'film', settings: { latency: 'live' } }],
  [4801, { layout: '7.1.4', settings: { diffusion: 100 } }],
])('a loop of %d frames with %j joins without a click, and folds down exactly', async (frames, options) => {
  const loop = loopOf(frames);
  const [plain, looped] = await Promise.all(
    [false, true].map((on) => upmix(loop, { sampleRateHz: RATE, ...options, loop: on })),
  );
  expect(clickDb(plain.channels)).toBeGreaterThan(20);
  expect(clickDb(looped.channels)).toBeLessThan(6);
  expect(differenceDb(foldDown(byName(looped.speakers, looped.channels)), loop)).toBeLessThan(-120);
});

test('so does a limited one, from the command; another rate is refused', () => {
  write('loop.wav', loopOf(30001));
  expect(json('render loop.wav out.wav --loop --true-peak -14').limiter.maxReductionDb).toBeGreaterThan(1);
  const output = read('out.wav');
  expect([output[0].length, clickDb(output) < 6]).toEqual([30001, true]);
  expectRefusal('render loop.wav other.wav --loop --sample-rate 44100', 'make it at that rate first');
});
