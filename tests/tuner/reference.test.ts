// What the tuner reads from a stereo recording.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tapsOf } from '../../dsp-ts/offline/tuner/room.ts';
import { music, speech, trackPath } from '../quality/material.ts';
import {
  correlation,
  cut,
  energy,
  joined,
  levelDb,
  minus,
  noise,
  plus,
  RATE,
  scaled,
  silence,
} from '../support/signals.ts';
import { profile, tuned } from '../support/tuner.ts';
import { preset, upmix } from '../support/upmix.ts';

const [voice, song] = cut([speech(), plus(...music(trackPath(23)))], 0, 4 * RATE);
const inRoom = (mono, settings, rate = RATE) =>
  Object.values(upmix([mono], 'stereo', preset('mono-room', settings), { rate }));
const delayed = (signal, ms) => joined([silence((ms * RATE) / 1000), signal]).subarray(0, signal.length);

test('from any known room, on the same or on other material, the delay and the orientation are recovered', async () => {
  const degrees = (min, max) => fc.integer({ min, max });
  const level = fc.integer({ min: 7, max: 46 }).map((n) => n / 100);
  const rooms = fc.record({
    pattern: fc.constantFrom(0, 25, 50, 75, 100),
    phi: degrees(-20, 20),
    alpha: degrees(35, 120),
    beta: degrees(35, 120),
    timeMs: degrees(10, 300),
  });
  const sounds = fc.constantFrom(voice, song);
  const property = fc.asyncProperty(
    rooms,
    level,
    level,
    fc.boolean(),
    sounds,
    sounds,
    async (room, lambda, rho, swap, heard, mono) => {
      const { timeMs: time, ...angles } = room;
      const settings = Object.entries({ ...angles, time, lambda, rho, swap }).map(([id, value]) => [
        `room-${id}`,
        value,
      ]);
      const reference = inRoom(heard, Object.fromEntries(settings));
      const result = await tuned(mono, {}, { like: await profile(reference) });
      expect(Math.abs(result.candidate.taps[0].delayMs - tapsOf(room)[0].delayMs)).toBeLessThan(1);
      expect(result.level.swap).toBe(swap);
      expect(correlation(result.L, result.R)).toBeCloseTo(correlation(...reference), 2);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('on the same material, both reflections and the lean come back, so the side signal nearly cancels', async () => {
  const known = { 'room-phi': 25, 'room-time': 70, 'room-lambda': 0.4, 'room-rho': 0.15, 'room-swap': true };
  const reference = inRoom(voice, known);
  const { L, R } = await tuned(voice, {}, { like: await profile(reference) });
  expect(levelDb(L, R)).toBeCloseTo(levelDb(...reference), 1);
  expect(correlation(minus(L, R), minus(...reference))).toBeGreaterThan(0.95);
});

test.each([
  ['at another sample rate', {}, 22050],
  ['with dispersion', { 'room-all-pass': true, 'room-phase': 40 }, RATE],
  ['after the widener', { 'widen-amount': 100 }, RATE],
])('a room is recognised %s', async (_, settings, rate) => {
  const { figures, orientation } = await profile(inRoom(song, { ...settings, 'room-swap': true }, rate), { rate });
  expect([figures['first-reflection'], orientation.swap]).toEqual([expect.closeTo(61.8, 0), true]);
});

test('in a room with a diffuse tail, the first wall is found, and the tail stands in without an echo', async () => {
  const tails = [1, 2].map((seed) =>
    [...noise(150, seed, 0.06)].reduce(
      (sum, gain, i) => plus(sum, delayed(voice, 40 + i + seed / 2), gain * 0.99 ** i),
      silence(voice.length),
    ),
  );
  const stereo = [plus(voice, tails[0]), plus(plus(voice, delayed(voice, 18), 0.4), tails[1])];
  const { figures, orientation } = await profile(stereo);
  expect([figures['first-reflection'], orientation.swap]).toEqual([expect.closeTo(18, 0), true]);
  expect(figures.reverb).toBeGreaterThan(50);
  expect(figures['reverb-delay']).toBeLessThanOrEqual(58.1);
});

test.each([
  ['a mix of many sources', music(trackPath(11))],
  ['unrelated noise', [noise(RATE, 1), noise(RATE, 2, 0.07)]],
  ['panned mono', [voice, scaled(voice, 0.5)]],
])('%s has a correlation and a balance, and no reflection', async (_, stereo) => {
  const { figures, orientation } = await profile(stereo);
  expect(figures.correlation).toBeCloseTo(correlation(...stereo), 3);
  expect(figures.balance).toBeCloseTo(levelDb(...stereo), 2);
  expect([figures['first-reflection'], orientation]).toEqual([undefined, undefined]);
});

test('a target that is given overrules the reference, and those of its figures that hang on it', async () => {
  const like = await profile(inRoom(voice, { 'room-phi': 25 }));
  const later = await tuned(song, { firstReflection: 120, correlation: 0.8 }, { like });
  expect(later.figures).toMatchObject({ 'first-reflection': expect.closeTo(120), correlation: expect.closeTo(0.8) });
  const narrow = await tuned(song, { width: 0.2 }, { like });
  expect(narrow.figures.width).toBeCloseTo(0.2, 1.7);
  expect(narrow.figures['first-reflection']).toBeCloseTo(like.figures['first-reflection']);
});

describe('hiss in the side signal', () => {
  const white = noise(12 * RATE, 7);
  const HISSES = {
    white,
    'rising with frequency': white.map((sample, i) => sample - (white[i - 1] ?? 0)),
    fading: white.map((sample, i) => sample * (1 + Math.sin(i / 9000)) ** 2),
  };
  const PROGRAMMES = { music: music(trackPath(26)), speech: inRoom(speech(), {}) };
  const cases = Object.keys(HISSES).flatMap((hiss) => Object.keys(PROGRAMMES).map((programme) => [hiss, programme]));

  test.each(cases)('is discounted: %s, under %s', async (hiss, programme) => {
    const [L, R] = PROGRAMMES[programme];
    const gain = 0.5 * Math.sqrt(energy(L) / energy(HISSES[hiss]));
    const noisy = [plus(L, HISSES[hiss], gain), plus(R, HISSES[hiss], -gain)];
    const { figures, noisyCorrelation } = await profile(noisy);
    expect(noisyCorrelation).toBeLessThan(correlation(L, R) - 0.2);
    expect(Math.abs(figures.correlation - correlation(L, R))).toBeLessThan(0.05);
    expect((await profile(noisy, { trustSide: true })).figures.correlation).toBeCloseTo(correlation(...noisy), 3);
  });

  test.each([
    ['noise that is out of phase', [white, plus(scaled(white, -0.9), noise(white.length, 2, 0.03))]],
    ['music with one side inverted', [PROGRAMMES.music[0], scaled(PROGRAMMES.music[1], -1)]],
    ['speech with a long echo', inRoom(voice, { 'room-time': 300, 'room-lambda': 0.6, 'room-rho': 0.6 })],
  ])('is not seen in %s', async (_, stereo) => {
    expect((await profile(stereo)).figures.correlation).toBeCloseTo(correlation(...stereo), 3);
  });
});
