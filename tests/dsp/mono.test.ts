// Mono to stereo: the band split of US6084970, and the virtual mid/side pair of CH703771.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LAYOUTS } from '../../dsp-ts/layouts.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import {
  AUDIBLE_HZ,
  correlation,
  differenceDb,
  except,
  foldDown,
  impulse,
  levelDb,
  minus,
  noise,
  peak,
  plus,
  RATE,
  responseAt,
  scaled,
  silence,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const click = impulse(RATE / 2, 0);
const x = noise(RATE);
const toMono = (speakers) => scaled(plus(...foldDown(speakers)), Math.SQRT1_2);

describe.each(['mono-bands', 'mono-room'])('%s', (name) => {
  test.each(LATENCIES)('folds back flat in %s, with or without an exact downmix', (latency) => {
    for (const exact of [true, false]) {
      const folded = toMono(upmix([click], 'stereo', preset(name, { latency, 'exact-downmix': exact })));
      for (const frequencyHz of AUDIBLE_HZ) expect(Math.abs(responseAt(folded, 0, frequencyHz).db)).toBeLessThan(0.01);
    }
  });

  test('has a correlation between 0.2 and 0.7, and fills 7.1.4', () => {
    const { L, R } = upmix([pinkish], 'stereo', preset(name));
    expect(correlation(L, R)).toBeGreaterThan(0.2);
    expect(correlation(L, R)).toBeLessThan(0.7);
    for (const signal of except(upmix([pinkish], '7.1.4', preset(name)), 'LFE')) {
      expect(levelDb(signal, pinkish)).toBeGreaterThan(-30);
    }
  });

  test('treats the same signal on both sides of a stereo input as mono', () => {
    const half = scaled(x, Math.SQRT1_2);
    const run = (input) => Object.values(upmix(input, 'stereo', preset(name)));
    expect(differenceDb(run([half, half]), run([x]))).toBeLessThan(-120);
  });
});

/** Noise that falls above 2 kHz, as music does. */
const pinkish = x.slice();
for (let i = 1; i < pinkish.length; i++) pinkish[i] = 0.77 * pinkish[i - 1] + 0.23 * x[i];

test.each(LAYOUTS.slice(1).map(({ name }) => name))('mono to %s is split into bands by default', (layout) => {
  const byDefault = upmix([x], layout);
  expect(differenceDb(Object.values(byDefault), Object.values(upmix([x], layout, preset('mono-bands'))))).toBe(-200);
  expect(levelDb(minus(...foldDown(byDefault)), x)).toBeGreaterThan(-6);
});

test('mono stays mono in the mono layout, and goes to C alone with the dialogue preset', () => {
  expect(differenceDb([upmix([x], 'mono', preset('mono-room')).C], [x])).toBeLessThan(-120);
  const { C, L } = upmix([x], '5.1', preset('dialogue'));
  expect(differenceDb([C, L], [x, silence(RATE)])).toBeLessThan(-120);
});

describe('the band split', () => {
  const leftOverRightDb = (settings, frequencyHz) => {
    const { L, R } = upmix([click], 'stereo', settings);
    return responseAt(L, 0, frequencyHz).db - responseAt(R, 0, frequencyHz).db;
  };

  test.each([
    [6, 400, 10000],
    [2, 400, 5000],
    [11, 200, 7000],
  ])('sends %d bands from %d to %d Hz alternately left and right, and the rest to both', (count, low, high) => {
    const settings = { 'bands-count': count, 'bands-low': low, 'bands-high': high, 'bands-depth': 100 };
    for (let band = 0; band < count; band++) {
      const leanDb = leftOverRightDb(settings, low * (high / low) ** ((band + 0.5) / count));
      expect(band % 2 ? -leanDb : leanDb).toBeGreaterThan(12);
    }
    for (const frequencyHz of [low / 4, 20000])
      expect(Math.abs(leftOverRightDb(settings, frequencyHz))).toBeLessThan(1);
  });

  test('its depth scales the difference, and it adds no delay', () => {
    const side = (depth) => minus(...Object.values(upmix([click], 'stereo', { 'bands-depth': depth })));
    expect(differenceDb([side(50)], [scaled(side(100), 0.5)])).toBeLessThan(-120);
    expect(peak(side(0))).toBe(0);
    expect(Math.abs(side(100)[0])).toBeGreaterThan(0.01);
  });

  test("makes two surrounds from a bed's mono surround, and leaves the rest alone", () => {
    const others = [1, 2, 3, 4].map((seed) => noise(RATE, 10 + seed));
    const half = scaled(x, Math.SQRT1_2);
    const speakers = upmix([...others, half, half], '5.1', preset('mono-bands', { source: '5.1' }));
    expect(differenceDb(Object.values(speakers), [...others, ...Object.values(upmix([x], 'stereo'))])).toBeLessThan(
      -120,
    );
  });
});

describe('the virtual pair', () => {
  const room = (settings) => upmix([click], 'stereo', preset('mono-room', settings));
  const echoesOf = (signal) => [...signal.entries()].filter(([, sample]) => Math.abs(sample) > 1e-6);
  const expectEchoes = (signal, echoes) =>
    expect(echoesOf(signal)).toEqual(
      echoes.map(([seconds, gain]) => [Math.round(seconds * RATE), expect.closeTo(gain, 5)]),
    );

  test.each([100, 37])('omni, φ = 0 and α = β = 90° give P = 5/4 and L = s(√5 − 1)/2, for s = %d ms', (s) => {
    const { L, R } = room({ 'room-time': s, 'room-lambda': 0.4, 'room-rho': 0.1 });
    const delay = (s * (Math.sqrt(5) - 1)) / 2000;
    const side = (2 * (5 / 4) * 0.5) / (2 * Math.SQRT2);
    expectEchoes(L, [
      [0, 2.3 / (2 * Math.SQRT2)],
      [delay, side],
    ]);
    expectEchoes(R, [
      [0, 1.7 / (2 * Math.SQRT2)],
      [delay, -side],
    ]);
  });

  // Worked by hand, as [L / s, P] for each side. With λ = ρ = 1, L holds P/√2.
  test.each([
    [
      'an omni',
      0,
      30,
      90,
      90,
      [
        [Math.sqrt(0.75) - 0.5, 0.75],
        [Math.sqrt(1.75) - 0.5, 1.75],
      ],
    ],
    [
      'a cardioid',
      50,
      0,
      60,
      90,
      [
        [Math.sqrt(1.1875) - Math.sqrt(0.1875), 1.1875],
        [Math.sqrt(1.0625) - 0.25, 1.0625],
      ],
    ],
    [
      'a figure-eight',
      100,
      0,
      45,
      90,
      [
        [Math.sqrt(1.25) - 0.5, 1.25],
        [1, 1],
      ],
    ],
  ])('%s has the gains and delays of the formula', (_, pattern, phi, alpha, beta, sides) => {
    const angles = { 'room-pattern': pattern, 'room-phi': phi, 'room-alpha': alpha, 'room-beta': beta };
    const { L } = room({ ...angles, 'room-lambda': 1, 'room-rho': 1 });
    expectEchoes(L, [[0, Math.SQRT1_2], ...sides.map(([delay, gain]) => [0.1 * delay, gain * Math.SQRT1_2])]);
  });

  test('swap exchanges the sides', () => {
    const { L, R } = room({ 'room-lambda': 0.4 });
    expect(differenceDb(Object.values(room({ 'room-lambda': 0.4, 'room-swap': true })), [R, L])).toBeLessThan(-120);
  });

  test.each([
    [{ 'room-all-pass': true }, 180],
    [{ 'room-phase': 60 }, 60],
    [{ 'room-phase': 45, 'room-all-pass': true }, 135],
  ])('%j turns the left by %d° at its frequency, and changes no level', (settings, degrees) => {
    const plain = { 'room-lambda': 0, 'room-rho': 0, 'room-frequency': 2000 };
    const { L, R } = room({ ...plain, ...settings, 'exact-downmix': false });
    expect(Math.abs(responseAt(L, 0, 2000).degrees)).toBeCloseTo(degrees, 1);
    for (const frequencyHz of AUDIBLE_HZ) expect(responseAt(L, 0, frequencyHz).db).toBeCloseTo(-3.01, 1);
    expectEchoes(R, [[0, Math.SQRT1_2]]);

    const exact = room({ ...plain, ...settings });
    expect(differenceDb([toMono(exact), minus(exact.L, exact.R)], [click, minus(L, R)])).toBeLessThan(-120);
  });

  test('any angles, the degenerate ones too, stay finite and bounded, and fold back', () => {
    const angle = (min) => fc.oneof(fc.constantFrom(min, 0, 1e-9, 90, 180), fc.double({ min, max: 180, noNaN: true }));
    const pattern = fc.constantFrom(0, 25, 50, 75, 100);
    const property = fc.property(pattern, angle(-180), angle(0), angle(0), (polar, phi, alpha, beta) => {
      const angles = { 'room-pattern': polar, 'room-phi': phi, 'room-alpha': alpha, 'room-beta': beta };
      const speakers = room({ ...angles, 'room-lambda': 1, 'room-rho': 1, 'room-time': 300 });
      expect(peak(speakers.L, speakers.R)).toBeLessThanOrEqual(9.0001 * Math.SQRT1_2);
      expect(differenceDb([toMono(speakers)], [click])).toBeLessThan(-120);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
