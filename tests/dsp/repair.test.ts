// The repair as it plays in a plugin. tests/cli/repair.test.ts has that of a bounce.

import { describe, expect, test } from 'vitest';
import { FAULTS } from '../../dsp-ts/faults/faults.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { music, readingVoice, speech, trackPath } from '../quality/material.ts';
import { late, passages, sharesDb, withFaults } from '../support/faults.ts';
import {
  cut,
  db,
  differenceDb,
  energy,
  foldDown,
  levelDb,
  minus,
  noise,
  peak,
  plus,
  RATE,
  scaled,
  silence,
  sine,
} from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const FRAMES = 4 * RATE;
const SETTLED = 2 * RATE;
const [voice, reader] = cut([speech(), readingVoice()], 0, FRAMES);
const band = cut(music(trackPath(2)), 0, FRAMES);
const mix = band.map((side) => plus(side, voice));
const ALL = { skewUs: 100, imbalanceDb: 3, inverted: 1 };

/** A stereo layout plays the repaired input. */
function repair(input, settings = {}, options = {}) {
  const { L, R } = upmix(input, 'stereo', { repair: 'auto', ...settings }, options);
  return [L, R];
}

function sideDb(pair, start = SETTLED) {
  const [left, right] = cut(pair, start);
  return levelDb(minus(left, right), plus(left, right));
}

const roughness = (x) => peak(x.subarray(200, -200).map((_, i) => x[i + 200] - 2 * x[i + 201] + x[i + 202]));

function shownFaults(input, settings = {}) {
  const meterFrames = [];
  upmix(input, 'stereo', settings, { meterFrames });
  return Object.fromEntries(FAULTS.map((fault, i) => [fault, meterFrames.at(-1)[FRAME.faults + i]]));
}

test.each([
  { skewUs: 10 },
  { skewUs: -250 },
  { imbalanceDb: 2 },
  { imbalanceDb: -9 },
  { inverted: 1 },
  { dead: 1 },
  { dead: -1 },
  { imbalanceDb: 20 },
  ALL,
])('a voice with %j is in C after two seconds, as loud as it came', (faults) => {
  const input = withFaults([voice, voice], faults);
  const speakers = upmix(input, '5.1', { repair: 'auto' });
  expect(sharesDb(speakers, SETTLED).centre).toBeGreaterThan(-0.3);
  const power = (pair) => energy(...cut(pair, SETTLED));
  // A faint side is added to the other.
  const gainDb = faults.imbalanceDb > 13 ? db(1.1 ** 2 / 1.01) : 0;
  expect(Math.abs(db(power(foldDown(speakers)) / power(input)) - gainDb)).toBeLessThan(0.1);
});

describe.each(LATENCIES)('in %s', (latency) => {
  test('the fold-down is the repaired input, in which the late side keeps its time', () => {
    const input = withFaults([voice, voice], { skewUs: 62.5 });
    const repaired = repair(input, { latency });
    expect(differenceDb(foldDown(upmix(input, '5.1', { repair: 'auto', latency })), repaired)).toBeLessThan(-120);
    expect(differenceDb([repaired[1]], [input[1]])).toBe(-200);
    expect(sideDb(repaired)).toBeLessThan(-45);
  });

  test('finding the faults makes no click, and nor does switching off', () => {
    // The faint noise shows the faults, and the tone would show a click.
    const sound = plus(sine(FRAMES, 200), noise(FRAMES, 1, 3e-4));
    const input = withFaults([sound, sound], ALL);
    const repaired = repair(input, { latency }, { changes: [[3 * RATE, 'repair', 'off']] });
    expect(sideDb(cut(repaired, 0, 3 * RATE))).toBeLessThan(-35);
    expect(Math.max(...repaired.map(roughness))).toBeLessThan(1.5 * roughness(input[0]));
    expect(differenceDb(cut(repaired, 3.5 * RATE), cut(input, 3.5 * RATE))).toBe(-200);
  });

  test('at a new programme the correction glides away, and the faults are found afresh', () => {
    const sound = plus(sine(FRAMES, 200), noise(FRAMES, 1, 3e-4));
    const input = withFaults([sound, sound], ALL);
    const repaired = repair(input, { latency }, { programmes: [2 * RATE] });
    const between = (pair, from, to) => cut(pair, from * RATE, to * RATE);
    expect(sideDb(between(repaired, 1.8, 2), 0)).toBeLessThan(-35);
    expect(differenceDb(between(repaired, 2.3, 2.7), between(input, 2.3, 2.7))).toBe(-200);
    expect(sideDb(repaired, 3.7 * RATE)).toBeLessThan(-35);
    expect(Math.max(...repaired.map(roughness))).toBeLessThan(1.5 * roughness(input[0]));
  });
});

test('after a healthy programme, an inverted one is repaired within two seconds, where a passage is left alone', () => {
  const input = passages(1.5 * RATE, [voice, voice], [reader, scaled(reader, -1)]);
  expect(sideDb(repair(input, {}, { programmes: [1.5 * RATE] }), 3.5 * RATE)).toBeLessThan(-60);
  expect(sideDb(repair(input), 3.5 * RATE)).toBeGreaterThan(60);
});

test('a new programme changes no bit of healthy sound', () => {
  const settings = { repair: 'auto' };
  const [anew, same] = [[RATE], []].map((programmes) => upmix(cut(mix, 0, 2 * RATE), '5.1', settings, { programmes }));
  expect(differenceDb(Object.values(anew), Object.values(same))).toBe(-200);
});

test.each([44100, 96000])('at %d Hz, a skew of less than a frame is corrected', (rate) => {
  const sound = noise(2 * rate, 1).map((sample, i, all) => sample + (all[i - 1] ?? 0));
  const input = [sound, late(sound, 8, rate)];
  expect(sideDb(repair(input, {}, { rate }), 1.5 * rate)).toBeLessThan(sideDb(input, 0) - 8);
});

test('it follows a skew that drifts by 15 µs a second, through zero', () => {
  const input = [reader, late(reader, (frame) => (15 * frame) / RATE - 40)];
  expect(sharesDb(upmix(input, '5.1', { repair: 'auto' }), SETTLED).centre).toBeGreaterThan(-1.5);
});

test('a skew that starts in the middle of a programme is corrected within two seconds', () => {
  const input = [voice, late(voice, (frame) => (frame < 1.5 * RATE ? 0 : 150))];
  expect(sideDb(repair(input), 3.5 * RATE)).toBeLessThan(-35);
});

test.each(['off', 'auto'])('with repair %s, the meters give the faults of a voice over quieter music', (setting) => {
  // Under music as loud as the voice, an imbalance is often missed.
  const programme = band.map((side) => plus(voice, side, 0.25));
  expect(shownFaults(withFaults(programme, ALL), { repair: setting })).toEqual({
    skewUs: expect.closeTo(100, -0.5),
    imbalanceDb: expect.closeTo(3, 0),
    inverted: 1,
    dead: 0,
  });
});

test('the meters listen until they can know, also after the repair is switched, and say what stays open', () => {
  const statusOf = (input, options = {}) => {
    const meterFrames = [];
    upmix(input, 'stereo', {}, { ...options, meterFrames });
    const texts = meterFrames.map((frame) => {
      if (frame[FRAME.faults + FAULTS.indexOf('inverted')]) return 'inverted';
      const open = FAULTS.filter((_, i) => frame[FRAME.undecidedFaults] & (1 << i));
      return frame[FRAME.listensForFaults] ? 'listening' : open.join() || 'healthy';
    });
    return texts.filter((text, i) => text !== texts[i - 1]);
  };
  const sound = noise(FRAMES);
  const switched = { changes: [[2 * RATE, 'repair', 'auto']] };
  expect(statusOf([sound, sound])).toEqual(['listening', 'healthy']);
  expect(statusOf([sound, scaled(sound, -1)], switched)).toEqual(['listening', 'inverted', 'listening', 'inverted']);
  // Within one programme it may be a passage.
  expect(statusOf(passages(2 * RATE, [sound, sound], [sound, scaled(sound, -1)]))).toEqual([
    'listening',
    'healthy',
    'listening',
  ]);
  expect(statusOf([1, 2].map((seed) => noise(7 * RATE, seed)))).toEqual(['listening', 'skewUs,inverted']);
});

test('the meters change no sample of a repair, and find nothing in a mono source', () => {
  const input = withFaults(mix, ALL);
  const options = { changes: [[1.5 * RATE, 'repair', 'auto']] };
  const [closed, open] = [{}, { meterFrames: [] }].map((more) =>
    repair(input, { repair: 'off' }, { ...options, ...more }),
  );
  expect(differenceDb(open, closed)).toBe(-200);
  expect(Object.values(shownFaults([voice, silence(FRAMES)], { source: 'mono' }))).toEqual([0, 0, 0, 0]);
});

const hiss = [1, 2].map((seed) => noise(FRAMES, seed));

test.each([
  ['music', band],
  ['a voice over music', mix],
  ['a voice that is panned over music', [plus(band[0], voice, 1.3), plus(band[1], voice, 0.6)]],
  ['unrelated noise', hiss],
  ['two talkers at spaced microphones', [plus(voice, reader), plus(late(voice, 200), late(reader, -150))]],
  ['two noises at spaced microphones', [plus(hiss[0], hiss[1]), plus(late(hiss[0], 200), late(hiss[1], -150))]],
  ['one talker at microphones far apart', [voice, late(voice, 600)]],
  ['a one-sided passage', passages(1.5 * RATE, [voice, voice], [voice, silence(FRAMES)])],
  ['a panned passage', passages(1.5 * RATE, [voice, voice], [voice, scaled(voice, 0.5)])],
  ['a passage in antiphase', passages(1.5 * RATE, mix, [reader, scaled(reader, -1)])],
])('%s passes bit for bit', (_, input) => {
  expect(differenceDb(repair(input), repair(input, { repair: 'off' }))).toBe(-200);
});

test('a channel that dies is believed dead once that has outlasted a passage', () => {
  const rate = 8000;
  const [left, right] = [1, 2].map((seed) => noise(22 * rate, seed));
  const [, mended] = repair([left, right.fill(0, 3 * rate)], {}, { rate });
  expect(peak(mended.subarray(4 * rate, 17 * rate))).toBe(0);
  expect(levelDb(mended.subarray(20 * rate), left.subarray(20 * rate))).toBeCloseTo(-3, 1);
});
