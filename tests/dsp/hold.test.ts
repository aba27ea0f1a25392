// The mono room's correlation hold.

import { expect, test } from 'vitest';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { music, speech, trackPath } from '../quality/material.ts';
import { correlation, cut, differenceDb, joined, noise, plus, RATE, scaled, silence } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const x = noise(6 * RATE);
const held = (settings) => preset('mono-room', { 'room-hold': true, 'room-hold-time': 1000, ...settings });
const settled = (left, right, fromSeconds = 4) => correlation(...cut([left, right], fromSeconds * RATE));

/** λ and ρ in each meter frame. */
function steering(input, settings, changes = []) {
  const meterFrames = [];
  upmix(input, 'stereo', held(settings), { meterFrames, changes });
  return [FRAME.heldLambda, FRAME.heldRho].map((place) => meterFrames.map((frame) => frame[place]));
}

test.each([
  ['speech', speech()],
  ['music', plus(...music(trackPath(11)))],
])('on %s it holds targets from 0.2 to 0.7 at its default pace, and keeps the sum', (_, mono) => {
  const long = joined([mono, mono]);
  for (const target of [0.2, 0.45, 0.7]) {
    const { L, R } = upmix([long], 'stereo', preset('mono-room', { 'room-hold': true, 'room-correlation': target }));
    expect(Math.abs(settled(L, R, 12) - target)).toBeLessThan(0.03);
    expect(differenceDb([scaled(plus(L, R), Math.SQRT1_2)], [long])).toBeLessThan(-120);
  }
});

test.each([
  ...LATENCIES.map((latency) => ({ latency })),
  { 'room-lambda': 0, 'room-rho': 0 },
  { 'room-lambda': 1, 'room-rho': 1 },
  { 'room-all-pass': true },
  { 'widen-amount': 100 },
])('it reaches its target with %j', (settings) => {
  const { L, R } = upmix([x], 'stereo', held({ 'room-correlation': 0.6, ...settings }));
  expect(settled(L, R, 5)).toBeCloseTo(0.6, 1.5);
});

test("it holds a bed's surrounds", () => {
  const bed = [...[2, 3, 4, 5].map((seed) => noise(x.length, seed)), x, x];
  const { Ls, Rs } = upmix(bed, '5.1', held({ source: '5.1', 'room-correlation': 0.8 }));
  expect(settled(Ls, Rs)).toBeCloseTo(0.8, 1.5);
});

test('it adds nothing to stereo that is wider than the target', () => {
  const input = [x, noise(x.length, 2)];
  const output = Object.values(upmix(input, 'stereo', held({ 'room-correlation': 0.8 })));
  expect(differenceDb(cut(output, 4 * RATE), cut(input, 4 * RATE))).toBeLessThan(-120);
});

test('a new target moves λ in small steps, without overshoot, and the settling time sets the pace', () => {
  const run = (time) => steering([x], { 'room-hold-time': time }, [[RATE, 'room-correlation', 0.8]])[0];
  const [quick, slow] = [run(1000), run(30000)];
  // On noise the correlation is (1 − k²)/(1 + k²), where k is 2.5 λ.
  const goal = 1 / 3 / 2.5;
  expect(quick.at(-1)).toBeCloseTo(goal, 2);
  expect(Math.min(...quick)).toBeGreaterThan(0.97 * goal);
  expect(Math.max(...quick.slice(50).map((lambda, i) => Math.abs(lambda / quick[i + 49] - 1)))).toBeLessThan(0.05);
  expect(slow.at(-1)).toBeGreaterThan(0.17);
});

test('a pause leaves λ where it was, and λ and ρ keep their ratio', () => {
  const input = joined([x, noise(2 * RATE, 2, 1e-6), silence(2 * RATE)]);
  const [lambdas, rhos] = steering([input], { 'room-lambda': 0.6, 'room-rho': 0.2 });
  const paused = lambdas.slice(Math.ceil(0.62 * lambdas.length));
  expect(new Set(paused).size).toBe(1);
  expect(paused[0]).toBeLessThan(0.45);
  expect(lambdas.at(-1) / rhos.at(-1)).toBeCloseTo(3, 4);
});
