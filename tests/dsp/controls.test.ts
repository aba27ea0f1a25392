import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAYOUTS } from '../../dsp-ts/layouts.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import {
  db,
  differenceDb,
  energy,
  except,
  foldDown,
  levelDb,
  noise,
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

const source = noise(RATE);
const diffuse = [noise(RATE, 2), noise(RATE, 3)];
const input = scene(RATE);
const plain = upmix(input, '7.1.4');

const expectSame = (a, b) => expect(differenceDb(a, b)).toBeLessThan(-120);

test('centre amount shares a centred source between C and the phantom', () => {
  const { L, C } = upmix([source, source], '5.1', { 'centre-amount': 25 });
  expectSame([L, C], [scaled(source, 0.75), scaled(source, 0.25 * Math.SQRT2)]);
});

test('centre width decides whether a source 6 dB to the left is centred', () => {
  const inCentre = (width) => levelDb(upmix([source, scaled(source, 0.5)], '5.1', { 'centre-width': width }).C, source);
  expect(inCentre(10)).toBeLessThan(-40);
  expect(inCentre(100)).toBeCloseTo(-3.1, 0);
});

test.each(['5.1', 'stereo'])(
  'in %s, dialogue level moves a centred voice, not centred bass or a side source',
  (layout) => {
    const frames = 2 * RATE;
    const centred = plus(sine(frames, 1000), sine(frames, 40));
    const [lo] = foldDown(upmix([plus(centred, sine(frames, 3000)), centred], layout, { 'dialogue-level': 6 }));
    const gainDb = (frequencyHz) => db((tone(lo.subarray(RATE / 2, -RATE / 2), frequencyHz).amplitude / 0.25) ** 2);
    expect(gainDb(1000)).toBeCloseTo(6, 1);
    expect(Math.abs(gainDb(40))).toBeLessThan(0.5);
    expect(gainDb(3000)).toBeCloseTo(0, 1);
  },
);

test.each([
  ['surround-amount', ['Ls', 'Rs', 'Lrs', 'Rrs', 'Lw', 'Rw']],
  ['height-amount', ['Ltf', 'Rtf', 'Ltm', 'Rtm', 'Ltr', 'Rtr']],
])('%s runs from silence upward', (id, names) => {
  const energies = [0, 50, 100, 200].map((amount) => {
    const speakers = upmix(diffuse, '9.1.6', { [id]: amount });
    return energy(...names.map((name) => speakers[name]));
  });
  expect(energies[0]).toBe(0);
  for (const i of [1, 2, 3]) expect(energies[i]).toBeGreaterThan(1.3 * energies[i - 1]);
});

test('balance forward silences what is behind; back, it takes a side source along but leaves the centre', () => {
  const forward = upmix(diffuse, '7.1.4', { 'front-rear-balance': -100 });
  expect(peak(forward.Ls, forward.Lrs, forward.Ltr)).toBe(0);
  expect(energy(forward.Ltf)).toBeGreaterThan(energy(upmix(diffuse, '7.1.4').Ltf));
  const back = { 'front-rear-balance': 100 };
  const side = upmix([source, silence(RATE)], '5.1', back);
  expect(levelDb(side.Ls, side.L)).toBeGreaterThan(3);
  expect(peak(side.R, side.Rs, upmix([source, source], '5.1', back).Ls)).toBeLessThan(1e-6);
});

test('a trim changes one speaker, and the output gain all', () => {
  const trimmed = upmix(input, '7.1.4', { 'trim-rtf': -6, 'output-gain': 3 });
  const expected = Object.entries(plain).map(([name, signal]) =>
    scaled(signal, 10 ** ((name === 'Rtf' ? -3 : 3) / 20)),
  );
  expectSame(Object.values(trimmed), expected);
});

test.each([
  [{ 'mute-c': true, 'mute-lfe': true }, 'L R Lrs Rrs Ls Rs Ltf Rtf Ltr Rtr'],
  [{ 'solo-ls': true, 'solo-rtr': true }, 'Ls Rtr'],
  [{ 'solo-ls': true, 'solo-c': true, 'mute-c': true }, 'Ls'],
  [{ 'solo-lw': true }, Object.keys(plain).join(' ')],
])('%j leaves %s as they were, and the rest silent', (settings, audible) => {
  const expected = Object.entries(plain).map(([name, signal]) => scaled(signal, +audible.split(' ').includes(name)));
  expectSame(Object.values(upmix(input, '7.1.4', settings)), expected);
});

test('the fold-down monitor plays what the speakers fold down to, trims included', () => {
  const trims = { 'trim-c': -6, 'mute-ls': true };
  const monitored = upmix(input, '7.1.4', { ...trims, monitor: 'fold-down' });
  expectSame([monitored.L, monitored.R], foldDown(upmix(input, '7.1.4', trims)));
  expect(peak(...except(monitored, 'L', 'R'))).toBe(0);
});

test('without exact-downmix, a half-extracted centre keeps its power, and only L and R differ', () => {
  const run = (exact) => upmix([source, source], '5.1', { 'centre-amount': 50, 'exact-downmix': exact });
  const powerDb = (speakers) => db(energy(...except(speakers, 'LFE')) / energy(source, source));
  expect(powerDb(run(true))).toBeCloseTo(-3, 1);
  expect(powerDb(run(false))).toBeCloseTo(0, 1);
  expectSame(except(upmix(input, '7.1.4', { 'exact-downmix': false }), 'L', 'R'), except(plain, 'L', 'R'));
});

test('bypass gives the input on L and R, whatever else is set', () => {
  const bypassed = upmix(input, '7.1.4', { bypass: true, 'output-gain': 6, 'bass-redirect': true, 'mute-l': true });
  expect(differenceDb([bypassed.L, bypassed.R], input)).toBe(-200);
  expect(peak(...except(bypassed, 'L', 'R'))).toBe(0);
});

test('the fold-down stays exact while the steering controls move, in any layout', () => {
  const free = /^(centre|surround|front|height|lfe)-/;
  const change = fc
    .constantFrom(...PARAMETERS.filter(({ id }) => free.test(id)))
    .chain(({ id, min, max }) => fc.tuple(fc.nat(RATE), fc.constant(id), fc.integer({ min, max })));
  const property = fc.property(
    fc.constantFrom(...LAYOUTS.slice(1)),
    fc.array(change, { size: 'medium' }),
    ({ name }, changes) => {
      expectSame(foldDown(upmix(input, name, {}, { changes })), input);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});
