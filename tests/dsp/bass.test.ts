import { expect, test } from 'vitest';
import { db, differenceDb, foldDown, peak, plus, RATE, scaled, scene, sine, tone } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const ROOM_LFE_GAIN = 10 ** (10 / 20);

/** Each speaker's steady second of a centred tone whose L + R has an amplitude of 1. */
function play(frequencyHz, settings, rate = RATE) {
  const wave = sine(3 * rate, frequencyHz, 0.5, rate);
  const speakers = upmix([wave, wave], '5.1', settings, { rate });
  return Object.fromEntries(Object.entries(speakers).map(([name, signal]) => [name, signal.slice(rate, 2 * rate)]));
}

const levelOf = (signal, frequencyHz, rate = RATE) => db(tone(signal, frequencyHz, rate).amplitude ** 2);

test.each([
  [40, 48000],
  [120, 44100],
  [200, 8000],
  [40, 768000],
])('the LFE is L + R, 6 dB down at a crossover of %d Hz and 24.6 dB an octave up (rate %d)', (crossover, rate) => {
  const settings = { 'lfe-level': -9, 'lfe-crossover': crossover };
  const gainDb = (frequencyHz) => levelOf(play(frequencyHz, settings, rate).LFE, frequencyHz, rate) + 9;
  expect(gainDb(crossover / 4)).toBeCloseTo(0, 1);
  expect(gainDb(crossover)).toBeCloseTo(-6.02, 1);
  expect(gainDb(2 * crossover)).toBeCloseTo(-24.6, 0);
});

test.each([20, 40, 60, 80, 100])('at %d Hz the LFE is within 20° of the other speakers', (frequencyHz) => {
  expect(Math.abs(tone(play(frequencyHz, {}).LFE, frequencyHz).degrees)).toBeLessThan(20);
});

test('at its minimum the LFE is off', () => {
  expect(peak(play(50, { 'lfe-level': 'off' }).LFE)).toBe(0);
});

test.each([20, 50, 80, 130, 400])('redirected, %d Hz keeps its level in the room', (frequencyHz) => {
  const speakers = play(frequencyHz, { 'bass-redirect': true, 'lfe-level': 'off' });
  const mains = plus(...foldDown(speakers));
  expect(levelOf(plus(mains, scaled(speakers.LFE, ROOM_LFE_GAIN)), frequencyHz)).toBeCloseTo(0, 1);
  expect(levelOf(mains, frequencyHz)).toBeCloseTo(-db((1 + (80 / frequencyHz) ** 4) ** 2), 1);
});

test('a layout without an LFE keeps its bass', () => {
  const input = scene(RATE);
  expect(differenceDb(foldDown(upmix(input, '5.0', { 'bass-redirect': true })), input)).toBeLessThan(-120);
});
