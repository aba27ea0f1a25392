// The mixer's controls: the cuts and delays of the surrounds and heights, `centre-low-cut` and `transients-front`.

import { beforeAll, describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { claps, outerShare, outerSpeakers } from '../quality/claps.ts';
import { speech } from '../quality/material.ts';
import {
  cut,
  db,
  differenceDb,
  energy,
  foldDown,
  levelDb,
  minus,
  noise,
  plus,
  RATE,
  scaled,
  scene,
  silence,
  sine,
  tone,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const FRAMES = RATE / 2;
const diffuse = [noise(FRAMES, 1), noise(FRAMES, 2)];
const bedOf = ([left, right]) => [left, right, silence(left.length), silence(left.length), right, left];

/** Each with the way to feed it a pair, and a surround and a top that it makes. */
const SOURCES = [
  { name: 'natural', settings: {}, feed: (pair) => pair, surround: 'Ls' },
  { name: 'spread', settings: { method: 'spread' }, feed: (pair) => pair, surround: 'Ls' },
  { name: 'matrix', settings: preset('matrix'), feed: (pair) => pair, surround: 'Ls' },
  { name: 'a bed', settings: {}, feed: bedOf, surround: 'Lrs' },
];

const EVERYTHING = {
  'centre-low-cut': 200,
  'transients-front': 100,
  'surround-low-cut': 300,
  'surround-high-cut': 5000,
  'surround-delay': 17,
  'height-low-cut': 1200,
  'height-high-cut': 8000,
  'height-delay': 31,
};

/** The power of the bins in a tenth of an octave, once the steering has settled. */
function bandPower(signal, frequencyHz) {
  const part = signal.subarray(-FRAMES / 2);
  let power = 0;
  for (let i = 0; i < 6; i++) power += tone(part, frequencyHz * (0.965 + 0.014 * i)).amplitude ** 2;
  return power;
}

describe.each(LATENCIES)('in %s', (latency) => {
  describe.each(SOURCES)('from $name', ({ settings, feed, surround }) => {
    const play = (pair, changes, layout = '7.1.4') => upmix(feed(pair), layout, { ...settings, latency, ...changes });
    let plain;
    beforeAll(() => {
      plain = play(diffuse);
    });
    const changeDb = (played, speaker, hz) => db(bandPower(played[speaker], hz) / bandPower(plain[speaker], hz));

    test("the surrounds' cuts take over 12 dB an octave and a half out, and spare the middle", () => {
      const played = play(diffuse, { 'surround-low-cut': 500, 'surround-high-cut': 5000 });
      expect(changeDb(played, surround, 170)).toBeLessThan(-12);
      expect(changeDb(played, surround, 14000)).toBeLessThan(-12);
      expect(Math.abs(changeDb(played, surround, 2000))).toBeLessThan(1.5);
    });

    test("the heights' cuts do so too", () => {
      const played = play(diffuse, { 'height-low-cut': 1500, 'height-high-cut': 6000 });
      expect(changeDb(played, 'Ltf', 750)).toBeLessThan(-15);
      expect(changeDb(played, 'Ltf', 16000)).toBeLessThan(-12);
      expect(Math.abs(changeDb(played, 'Ltf', 3300))).toBeLessThan(1.5);
    });

    test('a delay moves its layer by that time, and changes nothing else in it', () => {
      const inexact = { 'exact-downmix': false };
      const [early, late] = [{}, { 'surround-delay': 12.5, 'height-delay': 40 }].map((delays) =>
        play(diffuse, { ...inexact, ...delays }, surround === 'Ls' ? '5.1.2' : '7.1.4'),
      );
      for (const [speaker, ms] of [
        [surround, 12.5],
        ['Rtf', 40],
      ]) {
        const frames = (ms * RATE) / 1000;
        expect(differenceDb(cut([late[speaker]], frames), cut([early[speaker]], 0, -frames))).toBeLessThan(-100);
      }
      expect(differenceDb([late.L, late.C], [early.L, early.C])).toBeLessThan(-100);
    });

    test('dry claps leave the added speakers', () => {
      const added = (speakers) => energy(speakers[surround], speakers.Ltf, speakers.Rtr);
      const input = claps(RATE, { gapMs: 300 });
      expect(db(added(play(input, { 'transients-front': 100 })) / added(play(input)))).toBeLessThan(-10);
    });

    test('steady sound stays where it was', () => {
      const input = [noise(RATE, 1), noise(RATE, 2)];
      const [before, after] = [0, 100].map((amount) => play(input, { 'transients-front': amount })[surround]);
      expect(levelDb(...cut([minus(after, before), before], 0.7 * RATE))).toBeLessThan(-40);
    });
  });

  test.each([
    ['natural', {}],
    ['classic', { method: 'classic' }],
    ['spread', { method: 'spread', object: true }],
    ['film', { 'speech-focus': 100, diffusion: 50 }],
    ['other fold levels', { 'fold-centre': -6, 'fold-surround': 0, 'fold-tops': 'split' }],
  ])('with %s, the fold-down stays exact while every control moves', (_, settings) => {
    const input = scene(FRAMES).map((side, i) => plus(side, claps(FRAMES, { gapMs: 150 })[i]));
    const changes = Object.entries(EVERYTHING).map(([id, value], i) => [1000 * i, id, value]);
    const speakers = upmix(input, '9.1.6', { ...settings, latency }, { changes });
    expect(differenceDb(foldDown(speakers, settings), input)).toBeLessThan(-120);
  });

  test('decoded Lt/Rt still encodes to its input', () => {
    const input = scene(FRAMES);
    const { L, R } = upmix(input, '9.1.6', preset('matrix', { ...EVERYTHING, latency, monitor: 'fold-down' }));
    expect(differenceDb([L, R], input)).toBeLessThan(-120);
  });

  test.each([false, true])('a bed still folds back, and its C is left alone, with source-detect %s', (detects) => {
    const bed = Array.from({ length: 6 }, (_, i) => noise(FRAMES, i + 1));
    const played = upmix(bed, '7.1.4', { ...EVERYTHING, 'source-detect': detects, latency });
    const folded = (own, ...added) => added.reduce((sum, name) => plus(sum, played[name], Math.SQRT1_2), played[own]);
    const parents = [folded('L', 'Ltf'), played.C, folded('Rs', 'Rrs', 'Rtr')];
    expect(differenceDb(parents, [bed[0], bed[2], bed[5]])).toBeLessThan(-120);
  });

  test.each(['natural', 'classic', 'spread', 'matrix'])(
    'with %s, centre-low-cut moves bass from C to L and R',
    (name) => {
      const centred = plus(sine(FRAMES, 60), sine(FRAMES, 1000));
      const [plain, played] = ['off', 180].map((hz) =>
        upmix([centred, centred], '5.1', preset(name, { latency, 'centre-low-cut': hz })),
      );
      const amplitude = (signal, hz) => tone(signal.subarray(FRAMES / 5, (4 * FRAMES) / 5), hz).amplitude;
      const changeDb = (hz) => db((amplitude(played.C, hz) / amplitude(plain.C, hz)) ** 2);
      expect(changeDb(60)).toBeLessThan(-18);
      expect(changeDb(1000)).toBeGreaterThan(-0.5);
      expect(differenceDb(foldDown(played), foldDown(plain))).toBeLessThan(-100);
    },
  );

  test('centre-low-cut takes the lows of a voice that the model finds, and of its change in level', () => {
    const voice = speech().slice(0, RATE);
    const lows = (signal) => [150, 180, 210].reduce((sum, hz) => sum + tone(signal, hz).amplitude ** 2, 0);
    for (const focus of [0, 100]) {
      const settings = { latency, 'speech-focus': focus, 'dialogue-level': 9 };
      const [plain, played] = ['off', 700].map((hz) =>
        upmix([voice, voice], '5.1', { ...settings, 'centre-low-cut': hz }),
      );
      expect(db(lows(played.C) / lows(plain.C))).toBeLessThan(-18);
      expect(differenceDb(foldDown(played), foldDown(plain))).toBeLessThan(-100);
    }
  });

  test('claps 0.6 ms apart put under 10 % around and above, and nothing more before themselves', () => {
    const input = claps(2 * RATE);
    const [plain, played] = [0, 100].map((amount) => upmix(input, '7.1.4', { latency, 'transients-front': amount }));
    expect(outerShare(plain)).toBeGreaterThan(0.3);
    expect(outerShare(played)).toBeLessThan(0.1);
    const preEcho = (speakers) => energy(...cut([speakers.L, speakers.R, ...outerSpeakers(speakers)], 0, 0.37 * RATE));
    expect(preEcho(played)).toBeLessThanOrEqual(preEcho(plain));
  });

  test('a centred hit leaves the room alone until it comes', () => {
    const room = [noise(RATE, 1, 0.01), noise(RATE, 2, 0.01)];
    const [hit] = claps(RATE, { gapMs: 800 });
    const input = room.map((side) => plus(side, hit));
    const [plain, played] = [0, 100].map((amount) => upmix(input, '5.1', { latency, 'transients-front': amount }).Ls);
    expect(levelDb(...cut([played, plain], 0.75 * RATE, 0.775 * RATE))).toBeGreaterThan(-0.1);
  });

  test.each(SOURCES.filter(({ name }) => name !== 'matrix'))(
    'from $name, the heights can reach lower than at first',
    (source) => {
      const [plain, played] = [500, 100].map((hz) =>
        upmix(source.feed(diffuse), '7.1.4', { ...source.settings, latency, 'height-low-cut': hz }),
      );
      expect(db(bandPower(played.Ltf, 200) / bandPower(plain.Ltf, 200))).toBeGreaterThan(latency === 'studio' ? 20 : 3);
    },
  );
});

test('in studio, what the cuts take from the ambience stays in L and R, uncoloured', () => {
  const { L } = upmix(diffuse, '5.1', { 'surround-low-cut': 1000, 'surround-high-cut': 2000 });
  const whole = upmix(diffuse, '5.1', { 'surround-amount': 0 }).L;
  for (const hz of [200, 12000]) expect(db(bandPower(L, hz) / bandPower(whole, hz))).toBeCloseTo(0, 0);
});

test("the surrounds' cuts have their nominal corners, and leave the heights alone", () => {
  const [plain, played] = [{}, { 'surround-low-cut': 800, 'surround-high-cut': 6000 }].map((cuts) =>
    upmix(diffuse, '5.1.2', cuts),
  );
  const changeDb = (speaker, hz) => db(bandPower(played[speaker], hz) / bandPower(plain[speaker], hz));
  expect([changeDb('Ls', 800), changeDb('Ls', 6000)]).toEqual([expect.closeTo(-6, 0), expect.closeTo(-3, 0)]);
  expect(levelDb(played.Ltf, plain.Ltf)).toBeCloseTo(0, 1);
});

test('in studio, centre-low-cut leaves next to nothing of a voice in L and R', () => {
  const voice = scaled(sine(FRAMES, 400), Math.SQRT1_2);
  const { L } = upmix([voice, voice], '5.1', { 'centre-low-cut': 120 });
  expect(levelDb(...cut([L, voice], 5000, -5000))).toBeLessThan(-35);
});
