// The A/B upmix, against the figures of BE2021/5604.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Panner } from '../../dsp-ts/chain/5-upmix/spread/panner.ts';
import { LAYOUTS } from '../../dsp-ts/layouts.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import {
  AUDIBLE_HZ,
  db,
  differenceDb,
  except,
  impulse,
  levelDb,
  noise,
  peak,
  plus,
  RATE,
  responseAt,
  scaled,
  silence,
  sine,
  tone,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const CENTRES_HZ = [502, 652.6, 848.4, 1102.9, 1433.8, 1863.9, 2423.1, 3150, 4095, 5323.5, 6920.5, 8996.6];
const AT = 10000;
const click = impulse(2 * AT + 1, AT);
const x = noise(RATE / 2);

/** Each speaker's impulse response to the left channel. */
const fromLeft = (settings, layout = '5.1.4', rate = RATE) =>
  upmix([click, silence(click.length)], layout, preset('spread', settings), { rate });
const expectWithin = (actual, expected, tolerance) => expect(Math.abs(actual - expected)).toBeLessThan(tolerance);

describe.each(LATENCIES)('%s', (latency) => {
  const speakers = fromLeft({ latency });
  const levelAt = (name, frequencyHz) => responseAt(speakers[name], AT, frequencyHz).db;

  test.each([44100, 48000, 96000, 192000])('at %d Hz the banks cut alternate bands to −9 dB, against −3.8', (rate) => {
    const { L, Ls } = fromLeft({ latency }, '5.1.4', rate);
    for (const [band, frequencyHz] of CENTRES_HZ.entries()) {
      const [cut, passed] = (band % 2 ? [Ls, L] : [L, Ls]).map(
        (signal) => responseAt(signal, AT, frequencyHz, rate).db,
      );
      expectWithin(cut, -9, 1);
      expectWithin(passed, -3.8, 1);
    }
  });

  test('the banks add up to the input, and are at −6 dB outside the bands', () => {
    expect(differenceDb([plus(speakers.L, speakers.Ls)], [click])).toBeLessThan(-120);
    for (const frequencyHz of [30, 100, 250, 13000, 20000]) expectWithin(levelAt('L', frequencyHz), -6, 0.3);
    expect(peak(speakers.R, speakers.Rs)).toBe(0);
  });

  test('the tops take the opposite banks 5 dB lower, alike on both sides, and no bass', () => {
    for (const frequencyHz of CENTRES_HZ.slice(1)) {
      expectWithin(levelAt('Ltf', frequencyHz), levelAt('Ls', frequencyHz) - 5, 1);
      expectWithin(levelAt('Ltr', frequencyHz), levelAt('L', frequencyHz) - 5, 1);
    }
    expect(differenceDb([speakers.Ltf, speakers.Ltr], [speakers.Rtf, speakers.Rtr])).toBe(-200);
    expect(levelAt('Ltf', 100)).toBeLessThan(-45);
    expect(speakers.Ltf[AT]).toBeLessThan(-0.2);
  });

  test('C is L + R at −10 dB, on time or delayed, and the LFE its bass at −9 dB', () => {
    const centre = scaled(click, 10 ** (-10 / 20));
    expect(differenceDb([speakers.C], [centre])).toBeLessThan(-120);
    const delayed = fromLeft({ latency, 'spread-centre-delay': 5 }).C;
    expect(differenceDb([delayed.slice(240)], [centre.slice(0, -240)])).toBeLessThan(-120);
    expectWithin(levelAt('LFE', 20), -9, 0.05);
    expectWithin(levelAt('LFE', 120), -15, 0.05);
  });

  test.each(['spread', 'spread-dynamic'])('%s has silent heights for a mono source', (name) => {
    for (const input of [[x], [x, x]]) {
      const { Ltf, Rtf, Ltm, Rtm, Ltr, Rtr, Ls } = upmix(input, '9.1.6', preset(name, { latency }));
      expect(peak(Ltf, Rtf, Ltm, Rtm, Ltr, Rtr)).toBe(0);
      expect(levelDb(Ls, x)).toBeGreaterThan(-15);
    }
    const split = upmix([x], '9.1.6', preset(name, { latency, 'mono-method': 'bands' }));
    expect(levelDb(split.Ltf, x)).toBeGreaterThan(-20);
  });

  const toneDb = (name, settings, frequencyHz, level) => {
    const wave = sine(RATE, frequencyHz, level);
    const signal = upmix([wave, wave], '5.1', preset('spread-dynamic', { latency, ...settings }))[name];
    return db((tone(signal.subarray(RATE / 2, -RATE / 4), frequencyHz).amplitude / level) ** 2);
  };

  test.each([
    ['L', 2424],
    ['Ls', 3148],
  ])('the dynamic cut in %s at %d Hz is 6 dB at rest, and up to 6 dB more past the threshold', (name, frequencyHz) => {
    expectWithin(toneDb(name, {}, frequencyHz, 10 ** (-50 / 20)), -6, 0.1);
    expectWithin(toneDb(name, {}, frequencyHz, 10 ** (-39 / 20)), -9, 0.3);
    expectWithin(toneDb(name, {}, frequencyHz, 0.5), -12, 0.3);
  });

  test('the multiband variant moves a loud region from the rear to the front', () => {
    const multiband = { 'spread-dynamics': 'multiband' };
    expectWithin(toneDb('Ls', multiband, 2400, 0.001), -6, 0.1);
    expectWithin(toneDb('Ls', multiband, 2400, 0.5), -11.5, 1);
    expectWithin(toneDb('L', multiband, 2400, 0.5), -2.6, 0.5);
  });
});

test.each(['studio', 'live'])('in %s every speaker but the LFE has linear phase, about the same frame', (latency) => {
  const responses = except(fromLeft({ latency, object: true, 'object-y': 0, 'object-z': 50 }, '9.1.6'), 'LFE');
  expect(
    differenceDb(
      responses,
      responses.map((signal) => signal.toReversed()),
    ),
  ).toBeLessThan(-120);
});

test.each([
  [1, 15, 400, 12800, 6],
  [0.11, 12, 2000, 3159, 7],
  [0.5, 3, 700, 5600, 7],
])('bands %d octaves wide and %d dB deep run from %d to %d Hz', (width, depth, low, high, count) => {
  const { L, Ls } = fromLeft({ 'spread-width': width, 'spread-depth': depth, 'spread-low': low, 'spread-high': high });
  for (let band = 0; band < count; band++) {
    expectWithin(responseAt(band % 2 ? Ls : L, AT, low * 2 ** (band * width)).db, -depth, 0.3);
  }
  for (const band of [-1, count].filter((outside) => low * 2 ** (outside * width) < 20000)) {
    expectWithin(responseAt(L, AT, low * 2 ** (band * width)).db, -6, 0.1);
  }
});

test('a loud band deepens only its own cut', () => {
  const [loud, quiet] = [sine(RATE, 1104, 0.5), sine(RATE, 5324, 0.001)];
  const { Ls } = upmix([plus(loud, quiet), plus(loud, quiet)], '5.1', preset('spread-dynamic'));
  expectWithin(db((tone(Ls.subarray(RATE / 2, -RATE / 4), 5324).amplitude / 0.001) ** 2), -6, 0.2);
});

test('the speakers around share bank B at constant power, and without them it stays in front', () => {
  const [wide, plain] = [fromLeft({}, '9.1.6'), fromLeft({})];
  const power = (signal) => 10 ** (responseAt(signal, AT, 1000).db / 10);
  expect(power(wide.Lw) + power(wide.Ls) + power(wide.Lrs)).toBeCloseTo(power(plain.Ls), 5);
  expect(differenceDb([fromLeft({}, 'stereo').L, fromLeft({ 'surround-amount': 0 }).L], [click, click])).toBeLessThan(
    -120,
  );
});

describe('the object', () => {
  const place = (position, frequencyHz = 1500, latency = 'studio') => {
    const [objectX, objectY, objectZ] = position;
    const settings = { latency, object: true, 'object-x': objectX, 'object-y': objectY, 'object-z': objectZ };
    const speakers = upmix([click, click], '7.1.4', preset('spread', settings));
    return Object.entries(speakers).map(([name, signal]) => [name, responseAt(signal, AT, frequencyHz).db]);
  };

  test.each([
    [[0, 100, 0], { C: 3 }],
    [[-100, 100, 0], { L: 3 }],
    [[100, 0, 0], { Rs: 3 }],
    [[0, -100, 0], { Lrs: 0, Rrs: 0 }],
    [[-100, -100, 100], { Ltr: 3 }],
    [[100, 100, 50], { R: 0, Rtf: 0 }],
    [[0, 0, 100], { Ltf: -3, Rtf: -3, Ltr: -3, Rtr: -3 }],
  ])('at %j its band leaves the upmix for %j', (position, expected) => {
    for (const latency of ['studio', 'live']) {
      const heard = place(position, 1500, latency).filter(([, level]) => level > -35);
      expect(Object.fromEntries(heard.map(([name, level]) => [name, Math.round(level) + 0]))).toEqual(expected);
    }
  });

  test('leaves the rest of the spectrum where it was', () => {
    const plain = upmix([click, click], '7.1.4', preset('spread'));
    for (const frequencyHz of AUDIBLE_HZ.filter((hz) => hz < 300 || hz > 8000)) {
      const { L } = Object.fromEntries(place([100, -100, 100], frequencyHz));
      expectWithin(L, responseAt(plain.L, AT, frequencyHz).db, 0.05);
    }
  });

  test('has the same power anywhere, in any layout', () => {
    const axis = (min) => fc.double({ min, max: 1, noNaN: true });
    const property = fc.property(fc.constantFrom(...LAYOUTS), axis(-1), axis(-1), axis(0), (layout, ...position) => {
      expect(
        Math.hypot(...layout.indices.map((speakerIndex) => new Panner().gain(layout, speakerIndex, ...position))),
      ).toBeCloseTo(1, 9);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
