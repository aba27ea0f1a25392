// Each target of the tuner, measured on what the signal chain makes with the settings that it finds.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { Consensus, invariantsOf } from '../../dsp-ts/offline/tuner/invariants.ts';
import { weightedDelayMs, weightedOpening } from '../../dsp-ts/offline/tuner/weights.ts';
import { music, speech, trackPath } from '../quality/material.ts';
import {
  correlation,
  cut,
  impulse,
  joined,
  levelDb,
  minus,
  noise,
  plus,
  RATE,
  scaled,
  silence,
  sine,
} from '../support/signals.ts';
import { tuned } from '../support/tuner.ts';
import { upmix } from '../support/upmix.ts';

const [voice, song] = cut([speech(), plus(...music(trackPath(15)))], 0, 6 * RATE);

/** By the definitions, sample by sample, over segments of two seconds. */
function planeFigures({ L, R }, ellipse = 0.9) {
  const sums = { peak: 0, width: 0, 'mean-width': 0, loudness: 0, outliers: 0 };
  for (let start = 0; start < L.length; start += 2 * RATE) {
    const [left, right] = cut([L, R], start, start + 2 * RATE);
    const [re, im] = [minus(right, left), plus(left, right)];
    const size = re.map((x, i) => Math.hypot(x, im[i]));
    const most = (values) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
    const mean = (values) => values.reduce((a, b) => a + Math.abs(b), 0) / values.length;
    const peak = most(size);
    sums.peak += peak;
    sums.width += most(re);
    sums['mean-width'] += mean(re);
    sums.loudness += mean(size);
    sums.outliers += 100 * peak * mean(re.map((x, i) => Math.hypot(x / ellipse, im[i]) > peak));
  }
  return Object.fromEntries(Object.entries(sums).map(([name, sum]) => [name, sum / sums.peak]));
}

/** As [milliseconds, gain]. */
function echoesOf(settings) {
  const { L, R } = upmix([impulse(RATE / 2, 0)], 'stereo', settings);
  const side = [...minus(L, R).entries()].slice(1);
  return side.filter(([, gain]) => Math.abs(gain) > 1e-5).map(([frame, gain]) => [(1000 * frame) / RATE, gain]);
}

describe.each([
  ['speech', voice],
  ['music', song],
])('on %s', (_, mono) => {
  test.each([-0.5, 0.2, 0.45, 0.7, 0.95, 1])('a correlation of %d is reached, with a centred image', async (target) => {
    const { L, R } = await tuned(mono, { correlation: target });
    expect(correlation(L, R)).toBeCloseTo(target, 3);
    expect(levelDb(L, R)).toBeCloseTo(0, 1);
  });

  test('every reported figure is that of the rendered audio', async () => {
    const result = await tuned(mono, { correlation: 0.3, balance: -2, ellipse: 0.4 });
    const { peak, ...expected } = planeFigures(result, 0.4);
    expect(expected.outliers).toBeGreaterThan(0.5);
    for (const [name, value] of Object.entries(expected)) expect(result.figures[name], name).toBeCloseTo(value, 2.7);
    expect([result.figures.balance, levelDb(result.L, result.R)]).toEqual(Array(2).fill(expect.closeTo(-2, 2)));
    expect(result.figures['first-reflection']).toBeCloseTo(echoesOf(result.settings)[0][0], 1);
  });

  test.each([
    ['width', 'width', 0.25, 0.01],
    ['width', 'width', 0.75, 0.01],
    ['meanWidth', 'mean-width', 0.04, 0.002],
  ])('without a correlation, λ follows --%s', async (option, name, target, within) => {
    expect(Math.abs(planeFigures(await tuned(mono, { [option]: target }))[name] - target)).toBeLessThan(within);
  });

  test('the loudness is as high as the rooms allow, unless it has a target', async () => {
    const highest = planeFigures(await tuned(mono, { correlation: 0.4 })).loudness;
    const lowest = await tuned(mono, { correlation: 0.4, loudness: 0 });
    expect(planeFigures(lowest).loudness).toBeLessThan(0.98 * highest);
    expect(correlation(lowest.L, lowest.R)).toBeCloseTo(0.4, 3);
    const target = 0.92 * highest;
    expect(planeFigures(await tuned(mono, { loudness: `${target}+-0.002` })).loudness).toBeCloseTo(target, 2.4);
  });

  test('the ellipse for speech narrows the image until it holds all but a thousandth of the samples', async () => {
    const [wide, narrow] = [await tuned(mono), await tuned(mono, { material: 'speech' })];
    expect(correlation(wide.L, wide.R)).toBeCloseTo(0.4, 3);
    expect(planeFigures(wide, 0.5).outliers).toBeGreaterThan(0.1);
    expect(planeFigures(narrow, 0.5).outliers).toBeLessThan(0.1);
    expect(correlation(narrow.L, narrow.R)).toBeLessThan(0.75);
  });

  test('the weight trades short delays for a low λ', async () => {
    const [short, low] = [await tuned(mono, { weight: 0 }), await tuned(mono, { weight: 10 })];
    const lambdaOf = ({ level }) => level.lambda + level.rho;
    expect(echoesOf(short.settings)[0][0]).toBeLessThan(echoesOf(low.settings)[0][0] / 2);
    expect(lambdaOf(low)).toBeLessThan(0.8 * lambdaOf(short));
  });

  test.each([3, 25, 140, 280])('a first reflection at %d ms is placed to the sample', async (delayMs) => {
    const { settings, L, R } = await tuned(mono, { firstReflection: delayMs, correlation: 0.5 });
    expect(echoesOf(settings)[0][0]).toBeCloseTo(delayMs, 1.5);
    expect(correlation(L, R)).toBeCloseTo(0.5, 3);
  });

  test.each([20, 50, 85])('a reverb of %d per cent comes at its delay', async (reverb) => {
    const { settings } = await tuned(mono, { firstReflection: 20, reverb, reverbDelay: 55 });
    const [[firstMs, first], [laterMs, later]] = echoesOf(settings);
    expect([firstMs, laterMs]).toEqual([expect.closeTo(20, 1), expect.closeTo(55, 0)]);
    expect(Math.abs((100 * later ** 2) / (first ** 2 + later ** 2) - reverb)).toBeLessThan(3);
  });
});

test.each([
  ['a tone', sine(RATE, 440)],
  ['a low tone', sine(RATE, 30)],
  ['one click', impulse(RATE, 100)],
  ['a tenth of a second', noise(RATE / 10)],
  ['a sound at the very end', joined([silence(3 * RATE), noise(RATE / 10)])],
  ['one word in a minute of silence', joined([silence(50 * RATE), voice.subarray(0, RATE / 2), silence(9 * RATE)])],
  ['noise on a large offset', noise(RATE).map((sample) => sample + 0.1)],
  ['a sound far above full scale', scaled(noise(RATE), 1e6)],
])('%s reaches its correlation', async (_, mono) => {
  const { L, R } = await tuned(mono, { correlation: 0.4 });
  expect(correlation(L, R)).toBeCloseTo(0.4, 2);
});

test('a balance counts for more than the ellipse, which only mono could keep', async () => {
  const { L, R } = await tuned(sine(RATE, 50), { balance: 6 });
  expect(levelDb(L, R)).toBeCloseTo(6, 0);
});

test('whatever the input, the rate and the targets, the settings are valid and the report is true', async () => {
  const inputs = fc.constantFrom(Float32Array.of(0.5), noise(40), noise(9000), sine(9000, 50), silence(5000).fill(0.3));
  const between = (min, max) =>
    fc.oneof(
      fc.constantFrom(min, max),
      fc.integer({ min: 10 * min, max: 10 * max }).map((n) => n / 10),
    );
  const options = fc.record(
    {
      correlation: between(-1, 1),
      balance: between(-20, 20),
      width: between(0, 1),
      firstReflection: between(1, 300),
      reverb: between(0, 100),
      weight: between(0, 10),
    },
    { requiredKeys: [] },
  );
  const property = fc.asyncProperty(inputs, options, fc.constantFrom(1000, 8000, 44100), async (mono, asked, rate) => {
    const { figures, L, R } = await tuned(mono, asked, { rate });
    expect(Object.values(figures).every(Number.isFinite)).toBe(true);
    if (Math.abs(figures.balance) < 40) expect(figures.correlation).toBeCloseTo(correlation(L, R), 2);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('the TypeScript kernels find the same room', async () => {
  const mono = voice.subarray(0, 3 * RATE);
  const [native, twin] = [await tuned(mono), await tuned(mono, {}, { kernels: typescriptKernels })];
  expect(twin.candidate.geometry).toEqual(native.candidate.geometry);
  expect(twin.level.lambda).toBeCloseTo(native.level.lambda, 4);
});

test('progress only rises, and stays between 0 and 1', async () => {
  const shares = [];
  await tuned(song, { width: 0.5 }, { progress: async (done) => void shares.push(done) });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares[0], shares.at(-1)]).toEqual([0, expect.closeTo(0.97, 1.2)]);
});

test('the weighted means are those of h = λ^−p × g^(10 − p), in steps of five', () => {
  expect(weightedOpening(0, () => 0.3)).toBeCloseTo(47.5);
  // Only 30° and 60° count, by 1/0.1² and 1/0.2².
  expect(weightedOpening(2, (degrees) => ({ 30: 0.1, 60: 0.2 })[degrees])).toBeCloseTo((30 * 100 + 60 * 25) / 125);
  // At p = 5, each 5 ms halves h.
  expect([weightedDelayMs(5), weightedDelayMs(10)]).toEqual([expect.closeTo(15), 55]);
});

describe('the invariants', () => {
  test('are the values of z where L crosses zero', () => {
    // With M = sin and S = cos, |z| is 1 throughout, and L crosses zero twice in a period.
    const [mid, side] = [Math.sin, Math.cos].map((wave) => silence(1000).map((_, i) => 0.3 * wave((Math.PI * i) / 50)));
    expect(invariantsOf(mid, side)).toEqual({ count: 20, sum: expect.closeTo(20, 1) });
  });

  test('choose the segment whose mean is nearest to that of all, once it is within σ', () => {
    const consensus = new Consensus(0.01);
    const verdicts = Object.entries({ a: 0.1, b: 0.5, c: 0.2, d: 0.27 }).map(([choice, mean]) => {
      consensus.add(choice, { count: 8, sum: 8 * mean });
      return consensus.verdict;
    });
    expect(verdicts.map(({ settled }) => settled)).toEqual([false, false, false, true]);
    expect([verdicts[2].choice, verdicts[3].choice]).toEqual(['c', 'd']);
  });

  test('hear more segments when σ is smaller', async () => {
    expect(await tuned(song, { sigma: 1 })).toMatchObject({ segments: 2, settled: true });
    expect(await tuned(song, { sigma: 0 })).toMatchObject({ segments: 3, settled: false });
  });
});
