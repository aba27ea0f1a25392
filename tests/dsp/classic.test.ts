// The classic centre, against the known values of US5426702.

import { describe, expect, test } from 'vitest';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import {
  cut,
  db,
  differenceDb,
  energy,
  joined,
  levelDb,
  noise,
  panned,
  plus,
  RATE,
  scaled,
  scene,
  silence,
  sine,
  tone,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const x = noise(RATE);
const ESTIMATORS = ['least-squares', 'sliding', 'leaky'];
const MODES = LATENCIES.flatMap((latency) =>
  ESTIMATORS.flatMap((estimator) => [false, true].map((bands) => [latency, estimator, bands])),
);

const settled = (channels) => cut(channels, RATE / 2, -RATE / 10);
const expectSettlesTo = (actual, expected) =>
  expect(differenceDb(settled(actual), settled(expected))).toBeLessThan(-80);

describe.each(MODES)('%s, %s, per band: %s', (latency, estimator, bands) => {
  const settings = preset('classic', { latency, 'classic-estimator': estimator, 'classic-bands': bands });
  const run = (input, layout = '3.0') => upmix(input, layout, settings);

  test('L = R = x and L = −R = x both give C = √2 x, also in the mono layout', () => {
    for (const layout of ['3.0', 'mono']) {
      for (const sign of [1, -1]) expectSettlesTo([run([x, scaled(x, sign)], layout).C], [scaled(x, Math.SQRT2)]);
    }
  });

  test.each([0, 20, 90, -30])('a lone source at %d° is all in C, and leaves L and R by its weights', (degrees) => {
    const input = panned(x, degrees);
    const [w1, w2] = panned(Float32Array.of(1), degrees).map(([weight]) => weight);
    const { L, R, C } = run(input);
    expectSettlesTo([L, R, C], [scaled(input[0], 1 - w1), scaled(input[1], 1 - w2), x]);
  });

  test('α = β = 1 keeps L + R = L′ + R′ + C', () => {
    const input = scene(RATE);
    const { L, R, C } = run(input);
    expect(differenceDb([plus(plus(L, R), C)], [plus(...input)])).toBeLessThan(-120);
  });
});

test.each(ESTIMATORS)('%s follows a source that jumps, the sooner the shorter its time', (estimator) => {
  const [before, after] = [panned(x.slice(0, RATE / 2), 10), panned(x.slice(RATE / 2), 70)];
  const input = before.map((channel, i) => joined([channel, after[i]]));
  const lossDb = (time, fromMs) => {
    const { C } = upmix(input, 'mono', { latency: 'zero', 'classic-estimator': estimator, 'classic-time': time });
    return -levelDb(...cut([C, x], RATE / 2 + 48 * fromMs, RATE / 2 + 48 * (fromMs + 20)));
  };
  expect(lossDb(40, 150)).toBeLessThan(0.05);
  expect(lossDb(10, 30)).toBeLessThan(0.1);
  expect(lossDb(200, 30)).toBeGreaterThan(2);
});

test('the sliding window forgets at once, and the leaky integrator only by degrees', () => {
  const input = [
    joined([x.slice(0, RATE / 2), silence(RATE / 2)]),
    joined([silence(RATE / 2), scaled(x.slice(RATE / 2), 0.01)]),
  ];
  const keptDb = (estimator) => {
    const { C } = upmix(input, 'mono', { latency: 'zero', 'classic-estimator': estimator, 'classic-bands': false });
    return levelDb(...cut([C, input[1]], RATE / 2 + 3000, RATE / 2 + 4000));
  };
  expect(keptDb('sliding')).toBeCloseTo(0, 2);
  expect(keptDb('leaky')).toBeLessThan(-10);
});

test.each([
  [45, 1],
  [45, 0.5],
  [15, 1],
  [-45, 1],
])('the power law keeps the power of a source at %d°, with α = %d', (degrees, alpha) => {
  const speakers = upmix(
    panned(x, degrees),
    '3.0',
    preset('classic', { 'classic-law': 'power', 'classic-alpha': alpha }),
  );
  expect(energy(speakers.C) / energy(x)).toBeGreaterThan(0.5);
  expect(db(energy(...settled(Object.values(speakers))) / energy(...settled([x])))).toBeCloseTo(0, 2);
});

test('the sum law keeps the sum at any α, and the free law takes α and β as they are', () => {
  const run = (law) =>
    upmix([x, x], '3.0', preset('classic', { 'classic-law': law, 'classic-alpha': 0.5, 'classic-beta': 2 }));
  const front = scaled(x, 1 - 0.5 * Math.SQRT1_2);
  expectSettlesTo(Object.values(run('sum')), [front, front, scaled(x, 0.5 * Math.SQRT2)]);
  expectSettlesTo(Object.values(run('free')), [front, front, scaled(x, 2 * Math.SQRT2)]);
});

test.each(LATENCIES)('in %s, mono per band keeps an out-of-phase source beside a stronger one in phase', (latency) => {
  const [bass, treble] = [sine(RATE, 100, 0.5), sine(RATE, 4000, 0.1)];
  const trebleDb = (bands) => {
    const { C } = upmix([plus(bass, treble), plus(bass, scaled(treble, -1))], 'mono', {
      latency,
      'classic-bands': bands,
    });
    return db((tone(settled([C])[0], 4000).amplitude / (0.1 * Math.SQRT2)) ** 2);
  };
  expect(Math.abs(trebleDb(true))).toBeLessThan(1);
  expect(trebleDb(false)).toBeLessThan(-30);
});

test('in a wider layout the classic centre keeps the surrounds of the natural method', () => {
  const input = scene(RATE);
  expect(differenceDb([upmix(input, '5.1', preset('classic')).Ls], [upmix(input, '5.1').Ls])).toBe(-200);
});
