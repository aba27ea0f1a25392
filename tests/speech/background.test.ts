// What `speech-focus` leaves of the background while someone talks.

import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { inRoom } from '../quality/dialogue.ts';
import { music, readingVoice, SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { rainBed, talkFigures } from '../quality/parts.ts';
import { cut, energy, levelDb, minus, panned, plus, RATE, sine, tone } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const FRAMES = 5 * RATE;
const [voice, ...score] = cut([readingVoice(), ...music(trackPath(SCORED_TRACKS[1]))], 0, FRAMES);
const centred = panned(voice, 45);
const rain = rainBed(FRAMES, 0);

const film =
  (settings, layout = '5.1') =>
  (input) =>
    upmix(input, layout, preset('film', settings));

/** The top rears stand in for the surrounds. */
const heights = (settings) => (input) => {
  const speakers = film(settings, '5.1.4')(input);
  return { ...speakers, Ls: speakers.Ltr, Rs: speakers.Rtr };
};

describe.each([
  ['rain', rain],
  ['a score', score],
])('%s holds its level and its width in the surrounds', (_, bed) => {
  test.each([
    ...LATENCIES.map((latency) => [`in ${latency}`, film({ latency }), centred]),
    ['at half the focus', film({ 'speech-focus': 50 }), centred],
    ['and in the heights', heights({}), centred],
    ['under a voice in a room', film({}), inRoom(voice, 0)],
  ])('%s', (_, run, spoken) => {
    const figures = talkFigures(run, spoken, bed);
    expect(figures.bed_dip_db).toBeGreaterThan(-3.5);
    expect(figures.bed_rise_db).toBeLessThan(spoken === centred ? 2.5 : 5);
    expect(figures.bed_correlation_change).toBeGreaterThan(-0.25);
    expect(figures.voice_in_lfe_db).toBeLessThan(-50);
  });
});

test.each([
  ['under a voice that is half left', film({}), panned(voice, 22), -25],
  ...LATENCIES.map((latency) => [`in matrix, ${latency}`, film({ 'matrix-decode': true, latency }), centred, -30]),
  ["in matrix's heights", heights({ 'matrix-decode': true }), centred, -30],
])('rain holds its level %s, and the voice stays in front', (_, run, spoken, mostBehindDb) => {
  const figures = talkFigures(run, spoken, rain);
  expect(figures.bed_dip_db).toBeGreaterThan(-3.5);
  expect(figures.voice_behind_db).toBeLessThan(mostBehindDb);
});

test('a voice over a score stays out of the surrounds', () => {
  expect(talkFigures(film({}), centred, score).voice_behind_db).toBeLessThan(-32);
});

describe('the LFE', () => {
  const withAndWithoutFocus = (input, layout, settings = {}) =>
    [100, 0].map((focus) => film({ ...settings, 'speech-focus': focus }, layout)(input).LFE);

  test('keeps the bass of music', () => {
    expect(levelDb(...withAndWithoutFocus(score, '5.1'))).toBeGreaterThan(-1);
  });

  test('plays a blast in the middle of a sentence', () => {
    const blast = sine(FRAMES, 40, 0.2).fill(0, 0, 2 * RATE);
    const input = centred.map((side) => plus(side, blast));
    const [focused, plain] = cut(withAndWithoutFocus(input, '5.1'), 2.3 * RATE, 2.8 * RATE);
    expect(tone(focused, 40).amplitude / tone(plain, 40).amplitude).toBeGreaterThan(0.9);
  });

  test("leaves out a microphone's pop", () => {
    const pop = sine(FRAMES, 40, 0.1)
      .fill(0, 0, 2 * RATE)
      .fill(0, 2.1 * RATE);
    expect(
      levelDb(
        ...withAndWithoutFocus(
          centred.map((side) => plus(side, pop)),
          '5.1',
        ),
      ),
    ).toBeLessThan(-15);
  });

  test.each([
    ['that is redirected', '5.1', { 'bass-redirect': true }],
    ['in a subwoofer', '2.1', { subwoofer: 'moved' }],
  ])("keeps a voice's bass %s", (_, layout, settings) => {
    const [focused, plain] = withAndWithoutFocus(centred, layout, settings);
    expect(energy(plain)).toBeGreaterThan(0);
    expect(energy(minus(focused, plain))).toBe(0);
  });
});

test("speech in a bed's C changes no other speaker", () => {
  const input = [...score, voice, score[0], ...rain];
  const [focused, plain] = [100, 0].map((focus) => film({ source: '5.1', 'speech-focus': focus }, '7.1.4')(input));
  for (const name of Object.keys(plain)) expect(energy(minus(focused[name], plain[name])), name).toBe(0);
});
