// Where each kind of sound goes, at the defaults.

import { expect, test } from 'vitest';
import { LAYOUTS } from '../../dsp-ts/layouts.ts';
import {
  correlation,
  db,
  differenceDb,
  energy,
  except,
  foldDown,
  levelDb,
  noise,
  panned,
  peak,
  plus,
  RATE,
  scaled,
  scene,
  silence,
  sine,
  tone,
} from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const FRAMES = 2 * RATE;
const source = noise(FRAMES);
const diffuse = [noise(FRAMES, 2), noise(FRAMES, 3)];
const NAMES = LAYOUTS.map(({ name }) => name).filter((name) => name !== 'mono');

test.each(NAMES)('%s folds down to its input', (layout) => {
  const input = scene(FRAMES);
  expect(differenceDb(foldDown(upmix(input, layout)), input)).toBeLessThan(-120);
});

test.each(NAMES)('%s spreads ambience over every speaker but C, at constant power', (layout) => {
  const speakers = upmix(diffuse, layout);
  for (const signal of except(speakers, 'C', 'LFE')) expect(levelDb(signal, diffuse[0])).toBeGreaterThan(-14);
  if (speakers.C) expect(levelDb(speakers.C, diffuse[0])).toBeLessThan(-25);
  expect(Math.abs(db(energy(...except(speakers, 'LFE')) / energy(...diffuse)))).toBeLessThan(0.25);
});

test('stereo out is the input, bit for bit', () => {
  expect(differenceDb(Object.values(upmix(scene(FRAMES), 'stereo')), scene(FRAMES))).toBe(-200);
});

test('L = R = x gives C = √2 x, and nothing elsewhere', () => {
  const speakers = upmix([source, source], '9.1.6');
  expect(differenceDb([speakers.C], [scaled(source, Math.SQRT2)])).toBeLessThan(-120);
  expect(peak(...except(speakers, 'C', 'LFE'))).toBeLessThan(1e-6);
});

test('without a centre speaker, centred sound stays in L and R', () => {
  const { L, R } = upmix([source, source], 'quad');
  expect(differenceDb([L, R], [source, source])).toBeLessThan(-120);
});

test('a lone source moves from L to C as it is panned, and never goes behind', () => {
  let last = -1;
  for (const degrees of [0, 10, 20, 25, 30, 35, 40, 45]) {
    const speakers = upmix(panned(source, degrees), '7.1.4');
    const inCentre = energy(speakers.C) / energy(source);
    expect(inCentre).toBeGreaterThan(last);
    expect(db(energy(...except(speakers, 'L', 'R', 'C', 'LFE')) / energy(source))).toBeLessThan(-80);
    last = inCentre;
  }
});

test('the steering is per band: a centred and a hard-right tone part', () => {
  const [centred, right] = [sine(FRAMES, 500), sine(FRAMES, 3000)];
  const { L, R, C } = upmix([centred, plus(centred, right)], '5.1');
  const inner = (signal) => signal.slice(RATE / 2, -RATE / 2);
  const expected = [silence(FRAMES), right, scaled(centred, Math.SQRT2)];
  expect(differenceDb([L, R, C].map(inner), expected.map(inner))).toBeLessThan(-60);
});

test('out-of-phase sound survives, and goes around', () => {
  const speakers = upmix([source, scaled(source, -1)], '5.1');
  expect(peak(speakers.C)).toBe(0);
  expect(levelDb(speakers.Ls, source)).toBeGreaterThan(-4);
});

test('the steering is the same at any level, and mirrors left and right', () => {
  const input = scene(FRAMES);
  const { Ls, Rs, C } = upmix(input, '5.1');
  const quiet = upmix(input.map((channel) => scaled(channel, 2 ** -16)).reverse(), '5.1');
  const restored = [quiet.Rs, quiet.Ls, quiet.C].map((signal) => scaled(signal, 2 ** 16));
  expect(differenceDb(restored, [Ls, Rs, C])).toBeLessThan(-110);
});

test('silence gives silence', () => {
  expect(peak(...Object.values(upmix([silence(RATE), silence(RATE)], '9.1.6')))).toBe(0);
});

test('the two top pairs take opposite banks, 5.2 dB apart at every band centre', () => {
  for (let band = 0; band < 12; band++) {
    const frequencyHz = Math.round(502 * 1.3 ** band);
    const wave = sine(FRAMES, frequencyHz);
    const { Ltf, Ltr } = upmix([wave, scaled(wave, -1)], '5.1.4');
    const [front, rear] = [Ltf, Ltr].map((signal) => tone(signal.subarray(RATE / 2, -RATE / 2), frequencyHz).amplitude);
    expect(Math.abs(db((front / rear) ** 2) - (band % 2 ? -5.2 : 5.2))).toBeLessThan(1);
  }
});

test('neighbouring speakers carry ambience that is mostly unrelated', () => {
  const speakers = upmix(diffuse, '9.1.6');
  for (const pair of ['L Lw', 'Lw Ls', 'Ls Lrs', 'Ltf Ltm', 'Ltm Ltr', 'Ls Rs']) {
    expect(Math.abs(correlation(...pair.split(' ').map((name) => speakers[name]))), pair).toBeLessThan(0.5);
  }
});

test('the heights get no bass', () => {
  const wave = sine(FRAMES, 100);
  expect(levelDb(upmix([wave, scaled(wave, -1)], '7.1.4').Ltf, wave)).toBeLessThan(-40);
});
