// The widener, against the claims of US5742687.

import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import {
  AUDIBLE_HZ,
  differenceDb,
  foldDown,
  impulse,
  minus,
  plus,
  RATE,
  responseAt,
  scaled,
  scene,
  silence,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const click = impulse(RATE / 4, 0);

/** From the left input, L is D and R is X. */
const widened = (settings, layout = 'stereo') =>
  upmix([click, silence(click.length)], layout, preset('widen', settings));
const gainOf = (signal, frequencyHz) => 10 ** (responseAt(signal, 0, frequencyHz).db / 20);

describe.each([
  ...LATENCIES.map((latency) => ({ latency })),
  { 'widen-amount': 150, 'widen-corner': 8000 },
  { 'widen-amount': 20, 'widen-corner': 200, 'widen-mix': 50 },
])('%j', (settings) => {
  const { L: direct, R: crossed } = widened(settings);

  test('mono is flat within 0.01 dB', () => {
    const { L, R } = upmix([click, click], 'stereo', preset('widen', settings));
    for (const frequencyHz of AUDIBLE_HZ) {
      for (const signal of [L, R, plus(direct, crossed)])
        expect(Math.abs(responseAt(signal, 0, frequencyHz).db)).toBeLessThan(0.01);
    }
  });

  test('|D| > |X| everywhere', () => {
    for (const frequencyHz of [0, ...AUDIBLE_HZ, RATE / 2]) {
      expect(gainOf(direct, frequencyHz)).toBeGreaterThan(gainOf(crossed, frequencyHz));
    }
  });

  test('their phase difference falls steadily from 180° to 0°', () => {
    const apart = [0, ...AUDIBLE_HZ, RATE / 2].map((frequencyHz) => {
      const [d, x] = [direct, crossed].map((signal) => responseAt(signal, 0, frequencyHz));
      return Math.abs((Math.atan2(x.im * d.re - x.re * d.im, x.re * d.re + x.im * d.im) * 180) / Math.PI);
    });
    expect([apart[0], apart.at(-1)]).toEqual([expect.closeTo(180), expect.closeTo(0)]);
    for (let i = 1; i < apart.length; i++) expect(apart[i]).toBeLessThan(apart[i - 1]);
  });
});

test.each([500, 2000])('the side signal falls from 3 to 0.7 around a corner of %d Hz', (corner) => {
  const side = minus(...Object.values(widened({ 'widen-corner': corner })));
  const gains = [0, corner, RATE / 2].map((frequencyHz) => gainOf(side, frequencyHz));
  expect(gains).toEqual([3, Math.hypot(3, 0.7) / Math.SQRT2, 0.7].map((gain) => expect.closeTo(gain, 3)));
});

test('the mix blends with the dry signal', () => {
  const { L, R } = widened({});
  const expected = [plus(scaled(L, 0.25), scaled(click, 0.75)), scaled(R, 0.25)];
  expect(differenceDb(Object.values(widened({ 'widen-mix': 25 })), expected)).toBeLessThan(-120);
});

test('it feeds the upmix, which folds down to the widened signal', () => {
  const run = (layout) => upmix(scene(RATE / 2), layout, preset('widen'));
  expect(differenceDb(foldDown(run('7.1.4')), Object.values(run('stereo')))).toBeLessThan(-120);
});

test('in 2.1 the subwoofer gets the sum below 250 Hz, which the mains may give up', () => {
  const added = widened({ latency: 'zero' }, '2.1');
  expect([30, 250, 1000].map((frequencyHz) => Math.round(responseAt(added.LFE, 0, frequencyHz).db) + 0)).toEqual([
    0, -6, -48,
  ]);
  expect(differenceDb([added.L, added.R], Object.values(widened({})))).toBeLessThan(-120);

  const { L, R, LFE } = widened({ subwoofer: 'moved' }, '2.1');
  expect(responseAt(L, 0, 60).db).toBeLessThan(-40);
  for (const frequencyHz of AUDIBLE_HZ) expect(gainOf(plus(plus(L, R), LFE), frequencyHz)).toBeCloseTo(1, 3);
});

test('a wider layout keeps its LFE', () => {
  expect(differenceDb([widened({}, '5.1').LFE], [widened({ subwoofer: 'off' }, '5.1').LFE])).toBe(-200);
});
