// The `music` and `ambience` presets, on sounds that the ambience model never heard.

import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { CASE_TARGETS, caseFigures } from '../quality/cases.ts';
import { claps, outerShare, outerSpeakers } from '../quality/claps.ts';
import { music, otherTracks, readingVoice, speech } from '../quality/material.ts';
import { flicker, loudnessDb } from '../quality/measures.ts';
import { bandFigures, rainBed, talkFigures } from '../quality/parts.ts';
import { PATTER } from '../quality/patter.ts';
import { strummed } from '../quality/strings.ts';
import { ffmpeg, splitChannels } from '../support/files.ts';
import {
  correlation,
  cut,
  db,
  differenceDb,
  energy,
  foldDown,
  levelDb,
  noise,
  panned,
  plus,
  RATE,
  scaled,
  silence,
  sine,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const FRAMES = 4 * RATE;

const wholeTrack = music(otherTracks('asc-music', 1)[0]);
const track = cut(wholeTrack, 0, FRAMES);
const voice = readingVoice().subarray(0, FRAMES);
const guitars = [1, 2].map((seed) => strummed(FRAMES, seed));

const asMusic = (input, layout = '5.1', settings = {}, options = {}) =>
  upmix(input, layout, preset('music', settings), options);
const resampled = (signal, rate) =>
  splitChannels(
    ffmpeg(['-f', 'f32le', '-ar', `${RATE}`, '-i', '-', '-ar', `${rate}`, '-f', 'f32le', '-'], signal),
    1,
  )[0];
const outerDb = (speakers) => db(outerShare(speakers));

describe.each(LATENCIES)('in %s, music', (latency) => {
  test.each(['5.1', '7.1.4'])('folds down to its input at %s, and keeps its loudness', (layout) => {
    const speakers = asMusic(track, layout, { latency });
    expect(differenceDb(foldDown(speakers), track)).toBeLessThan(-120);
    expect(Math.abs(loudnessDb(speakers) - loudnessDb({ L: track[0], R: track[1] }))).toBeLessThan(1.5);
  });

  test('keeps two dry guitars in front, which natural sends behind and above', () => {
    expect(outerDb(upmix(guitars, '7.1.4', { latency }))).toBeGreaterThan(-8);
    expect(outerDb(asMusic(guitars, '7.1.4', { latency }))).toBeLessThan(-15);
  });

  test('keeps claps on spaced microphones in front', () => {
    expect(outerShare(asMusic(claps(FRAMES), '7.1.4', { latency }))).toBeLessThan(0.1);
  });
});

describe('music', () => {
  test('sends a room behind and not the band in it, without flutter', () => {
    const band = { vocal: scaled(voice, 1.5), first: guitars[0], second: guitars[1] };
    const [found, geometric] = [asMusic, (input) => upmix(input, '5.1')].map((run) => bandFigures(run, band, 0));
    expect(found.room_over_dry_db).toBeGreaterThan(Math.max(8, geometric.room_over_dry_db + 3));
    expect(found.room_steady_db).toBeGreaterThan(geometric.room_steady_db + 1);
  });

  test.each([
    ['music', track],
    ['rain', rainBed(FRAMES, 0)],
  ])('keeps %s in the surrounds under a voice, and the voice out', (_, bed) => {
    const figures = talkFigures(asMusic, panned(voice, 45), bed);
    expect(figures.bed_dip_db).toBeGreaterThan(-4);
    expect(figures.voice_behind_db).toBeLessThan(-30);
  });

  test.each([
    ['a finished track', track, 5],
    ['steady rain', rainBed(FRAMES, 1), 2],
    ...Object.entries(PATTER).map(([name, make]) => [name, make(FRAMES), 2]),
  ])('surrounds the listener with %s nearly as fully as natural does, or more', (_, input, mostDb) => {
    expect(outerDb(upmix(input, '5.1')) - outerDb(asMusic(input))).toBeLessThan(mostDb);
  });

  test('leaves a centred bass in L and R, and puts a voice in C', () => {
    const bass = asMusic(panned(sine(RATE, 55), 45));
    expect(levelDb(bass.C, bass.L)).toBeLessThan(-20);
    const spoken = asMusic(panned(speech().subarray(0, FRAMES), 45));
    expect(levelDb(spoken.C, spoken.L)).toBeGreaterThan(10);
  });

  test('does not flicker on noise', () => {
    const speakers = asMusic([noise(2 * FRAMES, 1), noise(2 * FRAMES, 2)]);
    expect(Math.max(flicker(speakers.L), flicker(speakers.Ls))).toBeLessThan(1.05);
  });

  // The figure for echoes counts any filter, so it would count the crossover between C and the fronts.
  test('passes the hard cases, apart from its low cut in C', () => {
    const figures = caseFigures((input) => asMusic(input, '5.1', { 'centre-low-cut': 'off' }), speech(), wholeTrack);
    for (const [name, [lowest, highest]] of Object.entries(CASE_TARGETS)) {
      expect.soft(figures[name], name).toBeGreaterThanOrEqual(lowest);
      expect.soft(figures[name], name).toBeLessThanOrEqual(highest);
    }
  });

  test.each([22050, 44100, 96000, 192000])('tells guitars from rain at %i Hz', (rate) => {
    const pair = guitars.map((guitar) => resampled(guitar, rate));
    expect(outerDb(asMusic(pair, '5.1', {}, { rate }))).toBeLessThan(-15);
    expect(outerDb(asMusic([noise(2 * rate, 1), noise(2 * rate, 2)], '5.1', {}, { rate }))).toBeGreaterThan(-6);
  });
});

describe('ambience-focus', () => {
  test('moves the guitars forward step by step', () => {
    const levels = [0, 50, 100].map((focus) => outerDb(upmix(guitars, '5.1', { 'ambience-focus': focus })));
    expect(levels[1]).toBeLessThan(levels[0] - 3);
    expect(levels[2]).toBeLessThan(levels[1] - 3);
  });

  test('combines with speech-focus and diffusion', () => {
    const settings = { 'speech-focus': 100, diffusion: 60 };
    const speakers = asMusic(guitars, '7.1.4', settings);
    expect(outerDb(speakers)).toBeLessThan(-15);
    expect(differenceDb(foldDown(speakers), guitars)).toBeLessThan(-120);
  });

  test.each(LATENCIES)("keeps a bed's dry fronts out of its new tops in %s, and lifts its rain", (latency) => {
    const bed = [...guitars, silence(FRAMES), silence(FRAMES), ...rainBed(FRAMES, 2)];
    const [without, found] = [0, 100].map((focus) => upmix(bed, '7.1.4', { latency, 'ambience-focus': focus }));
    const changeDb = (name) => levelDb(found[name], without[name]);
    expect(changeDb('Ltf')).toBeLessThan(-10);
    for (const name of ['Ltr', 'Lrs']) expect(Math.abs(changeDb(name)), name).toBeLessThan(3);
    const backInParents = ({ L, Ltf, Ls, Lrs, Ltr }) => [
      plus(L, Ltf, Math.SQRT1_2),
      plus(Ls, plus(Lrs, Ltr), Math.SQRT1_2),
    ];
    expect(differenceDb(backInParents(found), [bed[0], bed[4]])).toBeLessThan(-120);
  });
});

test('the ambience preset spreads a narrow bed evenly, without C', () => {
  const [common, ...own] = [1, 2, 3].map((seed) => noise(FRAMES, seed));
  const bed = own.map((side) => side.map((sample, i) => sample + common[i]));
  const speakers = upmix(bed, '5.1', preset('ambience'));
  expect(energy(speakers.C)).toBe(0);
  expect(Math.abs(db(energy(...outerSpeakers(speakers)) / energy(speakers.L, speakers.R)))).toBeLessThan(2);
  expect(Math.abs(correlation(speakers.L, speakers.Ls))).toBeLessThan(0.3);
  expect(differenceDb(foldDown(speakers), bed)).toBeLessThan(-120);
});
