import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { kemarTable, readMeasurements } from '../../bundle/generators/kemar.ts';
import { ROOT } from '../../bundle/project.ts';
import { findLayout, LAYOUTS } from '../../dsp-ts/layouts.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { LEFT_BEARINGS } from '../support/bearings.ts';
import {
  db,
  differenceDb,
  energy,
  except,
  impulse,
  levelDb,
  noise,
  peak,
  plus,
  RATE,
  responseAt,
  scaled,
  scene,
  silence,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const measurements = readMeasurements();
const KEMAR_RATE = 44100;

/** The two outputs for one speaker alone, which plays an impulse through the filter of the object's band. */
function playSpeaker(speaker, settings, rate, layout = '9.1.6') {
  const PLACES = {
    L: [-100, 100, 0],
    Lw: [-100, 50, 0],
    Ls: [-100, layout === '5.1' ? -100 : 0, 0],
    Lrs: [-100, -100, 0],
  };
  Object.assign(PLACES, { C: [0, 100, 0], Ltf: [-100, 50, 100], Ltm: [-100, 0, 100], Ltr: [-100, -50, 100] });
  const [x, y, z] = PLACES[speaker.replace(/^R/, 'L')];
  const object = { object: true, 'object-low': 200, 'object-high': 16000, 'object-y': y, 'object-z': z };
  const solo = { ...object, 'object-x': speaker[0] === 'R' ? -x : x, [`solo-${speaker.toLowerCase()}`]: true };
  const click = impulse(rate / 10, rate / 20);
  const all = preset('spread', { ...solo, 'monitor-layout': layout, ...settings });
  return Object.values(upmix([click, click], 'stereo', all, { rate }));
}

/** How much later the right ear is, by the phase from 300 to 1200 Hz, and how much louder the left ear is. */
function interaural([left, right], rate) {
  const frequencies = Array.from({ length: 10 }, (_, i) => 300 + 100 * i);
  const turns = frequencies.map(
    (hz) => (responseAt(left, 0, hz, rate).degrees - responseAt(right, 0, hz, rate).degrees) / 360,
  );
  const agreement = (us) =>
    frequencies.reduce((sum, hz, i) => sum + Math.cos(2 * Math.PI * (turns[i] - hz * us * 1e-6)), 0);
  const candidates = Array.from({ length: 201 }, (_, i) => 10 * i - 1000);
  return {
    timeUs: candidates.reduce((best, us) => (agreement(us) > agreement(best) ? us : best)),
    levelDb: levelDb(left, right),
  };
}

const measuredEars = (azimuth, elevation) =>
  measurements.find((m) => m.elevation === elevation && Math.abs(m.azimuth - ((azimuth + 360) % 360)) < 1).ears;

const convolved = (signal, taps) =>
  signal.map((_, i) => taps.reduce((sum, tap, k) => (k <= i ? sum + tap * signal[i - k] : sum), 0));

const BEARINGS = Object.entries(LEFT_BEARINGS).flatMap(([name, [azimuth, elevation]]) => [
  [name, azimuth, elevation],
  [name.replace('L', 'R'), -azimuth, elevation],
]);

describe.each([44100, 48000, 96000, 192000])('binaural at %d Hz', (rate) => {
  test.each(BEARINGS)(
    '%s is earlier and louder at its own ear, as the dummy head measured',
    (speaker, azimuth, elevation) => {
      const heard = interaural(playSpeaker(speaker, { monitor: 'binaural' }, rate), rate);
      const measured = interaural(measuredEars(azimuth, elevation), KEMAR_RATE);
      expect(heard.timeUs * Math.sign(azimuth)).toBeGreaterThan(200);
      expect(heard.levelDb * Math.sign(azimuth)).toBeGreaterThan(3);
      expect(Math.abs(heard.timeUs - measured.timeUs)).toBeLessThanOrEqual(40);
    },
  );

  test('C is the same at both ears', () => {
    const [left, right] = playSpeaker('C', { monitor: 'binaural' }, rate);
    expect(peak(left)).toBeGreaterThan(0.1);
    expect(differenceDb([left], [right])).toBe(-200);
  });
});

test('the surrounds of 5.1 stand further back than the sides of 7.1', () => {
  const timeUs = (layout) => interaural(playSpeaker('Ls', { monitor: 'binaural' }, RATE, layout), RATE).timeUs;
  expect(Math.abs(timeUs('5.1') - interaural(measuredEars(110, 0), KEMAR_RATE).timeUs)).toBeLessThanOrEqual(40);
  expect(timeUs('7.1')).toBeGreaterThan(timeUs('5.1'));
});

describe('virtual surround', () => {
  /** Plays two speakers at ±30° to the dummy head. */
  const atTheEars = (speakers) =>
    [0, 1].map((ear) => plus(...[30, -30].map((azimuth, i) => convolved(speakers[i], measuredEars(azimuth, 0)[ear]))));

  test.each(BEARINGS)('%s reaches the ears with the timing of a speaker at %d°', (speaker, azimuth, elevation) => {
    const heard = interaural(atTheEars(playSpeaker(speaker, { monitor: 'virtual' }, KEMAR_RATE)), KEMAR_RATE);
    const measured = interaural(measuredEars(azimuth, elevation), KEMAR_RATE);
    expect(Math.abs(heard.timeUs - measured.timeUs)).toBeLessThanOrEqual(80);
    expect(heard.levelDb * Math.sign(azimuth)).toBeGreaterThan(3);
  });

  test('L, R and C are played as they are', () => {
    const input = scene(RATE / 4);
    const played = upmix(input, 'stereo', { monitor: 'virtual', 'monitor-layout': '3.0' });
    expect(differenceDb(Object.values(played), input)).toBeLessThan(-120);
  });
});

describe.each(['binaural', 'virtual'])('%s', (monitor) => {
  const input = scene(RATE / 4);

  test.each(LAYOUTS.slice(1).map(({ name }) => name))(
    'plays %s on a stereo bus as it does on L and R of its own, at a like level',
    (layout) => {
      const settings = { monitor, 'monitor-layout': layout, 'trim-c': -2 };
      const own = upmix(input, layout, settings);
      expect(differenceDb(Object.values(upmix(input, 'stereo', settings)), [own.L, own.R])).toBe(-200);
      expect(energy(...except(own, 'L', 'R'))).toBe(0);
      expect(Math.abs(db(energy(own.L, own.R) / energy(...input)))).toBeLessThan(3);
    },
  );

  test.each(LATENCIES)('in %s adds no delay to the nearer ear', (latency) => {
    const { L } = upmix([impulse(4000, 2000), silence(4000)], 'stereo', {
      monitor,
      latency,
      'monitor-layout': 'stereo',
    });
    expect(L.indexOf(peak(L))).toBe(2000);
  });

  test('keeps a bed whole if the chosen layout lacks some of its speakers', () => {
    const bed = findLayout('5.1').speakers.map((_, i) => noise(RATE / 4, i + 1));
    expect(upmix(bed, '7.1', { monitor, 'monitor-layout': 'quad' })).toEqual(upmix(bed, '7.1', { monitor }));
  });
});

test('headphones hear the LFE 10 dB louder than a full-range speaker, as a room plays it', () => {
  const heardDb = (channel) => {
    const bed = findLayout('5.1').speakers.map((name) => scaled(impulse(4000, 0), +(name === channel)));
    return responseAt(upmix(bed, '5.1', { monitor: 'binaural', source: '5.1' }).L, 0, 50).db;
  };
  expect(heardDb('LFE') - heardDb('C')).toBeCloseTo(10, 0);
});

test("the shipped table is what Debian's copy of the measurements gives", () => {
  const tokens = (source) => source.match(/[\w.-]+/g);
  expect(tokens(readFileSync(join(ROOT, 'dsp-ts', 'chain', '7-monitor', 'kemar.ts'), 'utf8'))).toEqual(
    tokens(kemarTable(measurements)),
  );
});
