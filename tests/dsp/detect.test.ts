import { describe, expect, test } from 'vitest';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { speech } from '../quality/material.ts';
import {
  BED_END,
  BED_START,
  changing,
  DETECTING,
  inTurn,
  mixOf,
  onBus,
  roughness,
  seamless,
  stereoOn,
} from '../support/changing.ts';
import { ffmpeg, splitChannels } from '../support/files.ts';
import {
  byName,
  cut,
  differenceDb,
  foldDown,
  levelDb,
  minus,
  noise,
  padded,
  peak,
  plus,
  RATE,
  scaled,
  scene,
  silence,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';

const FRAMES = RATE / 4;
const play = (...args) => Object.values(upmix(...args));

/** The channel group of each meter frame, without repeats. */
function groupsOf(input, settings = {}, rate = RATE) {
  const meterFrames = [];
  upmix(input, '5.1', { ...DETECTING, ...settings }, { meterFrames, rate });
  return meterFrames.map((frame) => frame[FRAME.detectedGroup]).filter((group, i, all) => group !== all[i - 1]);
}

describe.each(LATENCIES)('%s', (latency) => {
  const settings = { ...DETECTING, latency };

  test.each(['5.1', '7.1.4'])('stereo on a %s bus is upmixed as on a stereo bus', (bus) => {
    expect(differenceDb(play(stereoOn(bus, FRAMES), bus, settings), play(scene(FRAMES), bus, { latency }))).toBe(-200);
  });

  test.each(['2.1', 'quad', '5.1', '7.1.4'])('a real %s mix passes untouched from its first sample', (bus) => {
    const mix = padded(mixOf(bus, FRAMES), 777, 0);
    expect(differenceDb(play(mix, bus, settings), mix)).toBeLessThan(-130);
  });

  test.each([
    ['5.0', '5.0', '5.1.4'],
    ['5.1', '5.1', '7.1.4'],
    ['5.1', '7.1', '7.1.4'],
    ['5.1', '7.1.4', '7.1.4'],
    ['7.1', '9.1.6', '9.1.6'],
  ])('%s on a %s bus grows to %s as a named bed does', (name, bus, to) => {
    const mix = mixOf(name, FRAMES);
    expect(differenceDb(play(onBus(mix, name, bus), to, settings), play(mix, to, { latency }))).toBeLessThan(-120);
  });

  test('a bed passes once the upmix has rung out, and that is back after the hold', () => {
    const input = changing('5.1');
    const output = play(input, '5.1', settings);
    const rungOut = BED_START + 0.2 * RATE;
    expect(
      differenceDb(cut(output, rungOut, BED_END + 0.45 * RATE), cut(input, rungOut, BED_END + 0.45 * RATE)),
    ).toBeLessThan(-120);
    const stereoShare = foldDown(
      byName(
        'L R C LFE Ls Rs'.split(' '),
        output.map((channel, i) => minus(channel, input[i])),
      ),
    );
    expect(peak(...stereoShare), 'the fold-down is exact throughout').toBeLessThan(1e-6);
    const [now, usual] = [output, play(input.slice(0, 2), '5.1', { latency })].map((all) =>
      cut(all, BED_END + 1.2 * RATE),
    );
    for (const i of [0, 2, 4]) expect(Math.abs(levelDb(now[i], usual[i]))).toBeLessThan(1);
  });

  test('it changes over both ways without a click', () => {
    const output = play(seamless(), '7.1.4', settings);
    expect(roughness(output)).toBeLessThan(0.002);
    const centre = (at) => peak(output[2].subarray(at, at + 1000));
    expect([BED_START - 3000, BED_END, BED_END + RATE].map(centre)).toEqual(
      [0.354, 0, 0.354].map((level) => expect.closeTo(level, 2)),
    );
  });
});

describe('the first word in C is whole', () => {
  const word = speech().slice(0, RATE / 2);

  test.each(LATENCIES.flatMap((latency) => [1, 1e-4].map((gain) => [latency, gain])))(
    'in %s, at a gain of %d',
    (latency, gain) => {
      const [centre] = padded([scaled(word, gain)], 12345, 0);
      const music = onBus([noise(centre.length), silence(centre.length)], 'stereo', '5.1');
      const { C } = upmix(music.with(2, centre), '5.1', { ...DETECTING, latency });
      const [heard, said] = cut([C, centre], 12345);
      expect(levelDb(minus(heard, said), said)).toBeLessThan(-40);
    },
  );
});

test.each(['triangular', 'triangular_hp', 'lipshitz', 'shibata', 'high_shibata', 'f_weighted'])(
  '%s dither at 16 bits neither starts a bed nor keeps one going',
  (method) => {
    const filter = `aresample=osf=s16:dither_method=${method}`;
    const source = ['-f', 'lavfi', '-i', 'aevalsrc=1e-9|1e-9|1e-9|1e-9|1e-9|1e-9:s=44100:d=1.5'];
    const dither = splitChannels(ffmpeg([...source, '-af', `${filter},aformat=s16`, '-f', 'f32le', '-']), 6);
    expect(peak(dither[2])).toBeGreaterThan(2 ** -16);
    const input = inTurn(stereoOn('5.1', 22050), mixOf('5.1', 4410), stereoOn('5.1', 39690));
    expect(
      groupsOf(
        input.map((channel, i) => plus(channel, dither[i])),
        {},
        44100,
      ),
    ).toEqual([0, 1, 0]);
  },
);

test.each([
  ['room tone at −75 dBFS everywhere', mixOf('5.1', RATE, 10 ** (-75 / 20))],
  ['that room tone under loud music in L and R', mixOf('5.1', RATE, 10 ** (-75 / 20)).toSpliced(0, 2, ...scene(RATE))],
  ['digital silence', mixOf('5.1', RATE, 0)],
  ['a murmur in L and R alone', onBus(mixOf('stereo', RATE, 10 ** (-55 / 20)), 'stereo', '5.1')],
  ['L and R alone for less than the hold', stereoOn('5.1', 0.45 * RATE)],
])('a bed stays a bed through %s', (_, quiet) => {
  const input = inTurn(mixOf('5.1', FRAMES), quiet, mixOf('5.1', FRAMES));
  expect(differenceDb(play(input, '5.1', DETECTING), input)).toBe(-200);
});

test('the tops of a real mix may rest without being grown', () => {
  const input = inTurn(mixOf('7.1.4', FRAMES), onBus(mixOf('5.1', RATE), '5.1', '7.1.4'));
  expect(differenceDb(play(input, '7.1.4', DETECTING), input)).toBe(-200);
});

test.each([
  ['film', { 'dialogue-level': 6, 'widen-amount': 50 }],
  ['matrix', {}],
  ['matrix', { 'matrix-encode': true, 'matrix-shift': true }],
  ['natural', { monitor: 'binaural', 'mono-method': 'bands', 'exact-downmix': false }],
])('a found bed follows the controls as a named one does: %s with %j', (name, others) => {
  const mix = mixOf('5.1', FRAMES).with(2, speech().slice(4000, 4000 + FRAMES));
  const [found, named] = [DETECTING, { source: '5.1' }].map((source) =>
    play(onBus(mix, '5.1', '7.1.4'), '7.1.4', preset(name, { ...others, ...source })),
  );
  expect(differenceDb(found, named)).toBeLessThan(-120);
});

test('the speakers that its bus lacks are diffused', () => {
  const mix = mixOf('5.1', FRAMES);
  const [found, named] = [DETECTING, {}].map((source) => play(mix, '7.1.4', { ...source, diffusion: 80 }));
  expect(differenceDb(found, named)).toBeLessThan(-120);
});

test('the meters follow what is found, and show a true fold-down for each', () => {
  const meterFrames = [];
  upmix(changing('7.1.4'), '7.1.4', DETECTING, { meterFrames });
  const at = (frame) => meterFrames[Math.round((meterFrames.length * frame) / changing('stereo')[0].length)];
  const frames = [BED_START / 2, BED_END - 5000, BED_END + 1.2 * RATE].map(at);
  expect(frames.map((frame) => frame[FRAME.detectedGroup])).toEqual([0, 1, 0]);
  for (const frame of frames) expect(frame[FRAME.foldDownError] / frame[FRAME.sourcePower]).toBeLessThan(1e-10);
  expect(frames.map((frame) => frame[FRAME.inputPeaks + 2] > 0.01)).toEqual([false, true, false]);
});
