import { describe, expect, test } from 'vitest';
import { lookAheadFramesOf } from '../../dsp-ts/chain/9-limiter/limiter.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { Limiting } from '../../dsp-ts/offline/limiting.ts';
import { TruePeak } from '../../dsp-ts/offline/report/true-peak.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import {
  cut,
  db,
  differenceDb,
  dot,
  energy,
  impulse,
  joined,
  noise,
  peak,
  plus,
  RATE,
  scaled,
  scene,
  silence,
  sine,
} from '../support/signals.ts';
import { nativeKernels, upmix } from '../support/upmix.ts';

function limit(channels, ceilingDb, { rate = RATE, chunkFrames = 5000 } = {}) {
  const limiting = new Limiting(nativeKernels, {
    sampleRateHz: rate,
    channels: channels.length,
    followers: 0,
    ceilingDb,
  });
  const pieces = [];
  for (let at = 0; at < channels[0].length; at += chunkFrames) {
    pieces.push(limiting.take(channels.map((channel) => channel.slice(at, at + chunkFrames))));
  }
  pieces.push(limiting.finish());
  return { output: channels.map((_, i) => joined(pieces.map((piece) => piece[i]))), work: limiting.work };
}

function truePeakDb(channels, rate = RATE) {
  const peaks = channels.map((channel) => {
    const meter = new TruePeak(nativeKernels, rate);
    meter.take(channel);
    meter.finish();
    return meter.truePeak;
  });
  return db(Math.max(...peaks) ** 2);
}

const HARD = {
  noise: noise(20000, 1, 2),
  'a tone that peaks between its samples': silence(20000).map((_, i) => 1.3 * Math.sin((Math.PI * (i + 0.5)) / 2)),
  'clicks at both ends': plus(impulse(20000, 0), impulse(20000, 19999)).map((sample) => 9 * sample),
  'a burst of 80 dB': joined([noise(9000, 2, 0.1), noise(30, 3, 1e4), noise(9000, 4, 0.1)]),
  'a square wave': sine(20000, 50, 1).map(Math.sign),
};

test.each(Object.keys(HARD))('it keeps %s at the ceiling', (name) => {
  for (const rate of [8000, 44100, 48000, 192000]) {
    const { output } = limit([HARD[name]], -3, { rate });
    expect(output[0]).toHaveLength(HARD[name].length);
    expect(truePeakDb(output, rate), `${rate}`).toBeLessThan(-2.98);
    expect(truePeakDb(output, rate), `${rate}`).toBeGreaterThan(-3.3);
  }
});

test('under the ceiling no bit changes, also before a peak and soon after it', () => {
  const quiet = noise(RATE, 1, 0.1);
  const { output, work } = limit([quiet], truePeakDb([quiet]) + 0.001);
  expect([differenceDb(output, [quiet]), work.activeShare]).toEqual([-200, 0]);
  const input = [plus(quiet, impulse(RATE, 9000), 2)];
  const limited = limit(input, -1).output;
  const before = 9000 - lookAheadFramesOf(RATE);
  expect(differenceDb(cut(limited, 0, before), cut(input, 0, before))).toBe(-200);
  expect(differenceDb(cut(limited, 9000 + RATE / 2), cut(input, 9000 + RATE / 2))).toBe(-200);
});

test('all channels get one gain, whatever the chunks, and the account of it is right', () => {
  const input = [joined([sine(RATE, 200, 0.2), sine(RATE, 200, 2)]), silence(2 * RATE).fill(0.25)];
  const { output, work } = limit(input, -6);
  const gain = scaled(output[1], 4);
  expect(differenceDb([output[0]], [input[0].map((sample, i) => sample * gain[i])])).toBe(-200);
  expect(differenceDb(limit(input, -6, { chunkFrames: 77 }).output, output)).toBe(-200);
  const [plain, limited] = [joined(input), joined(output)];
  const fit = dot(plain, limited) / energy(plain);
  expect(work).toEqual({
    maxReductionDb: expect.closeTo(12.02, 1),
    activeShare: expect.closeTo(0.5, 2),
    foldDownGainDb: expect.closeTo(db(fit ** 2), 2),
    foldDownNullDb: expect.closeTo(db(energy(plus(limited, plain, -fit)) / (fit ** 2 * energy(plain))), 2),
  });
});

test('a steady low note is turned down without distortion', () => {
  const note = sine(RATE, 30, 2);
  const [[heard], [wanted]] = [limit([note], 0).output, [scaled(note, 0.5)]].map((one) => cut(one, 9600, 38400));
  expect(differenceDb([heard], [wanted])).toBeLessThan(-90);
});

describe.each(LATENCIES)('in the chain, in %s', (latency) => {
  const input = scene(RATE / 2);
  const play = (settings, options = {}) => Object.values(upmix(input, '5.1', { latency, ...settings }, options));
  const loud = { 'output-gain': 12, limiter: true, ceiling: -9 };

  test('it only delays what is under the ceiling, or bypassed', () => {
    const soft = { 'output-gain': -12 };
    expect(differenceDb(play({ ...soft, limiter: true }), play(soft))).toBe(-200);
    expect(differenceDb(play({ limiter: true, ceiling: -24, bypass: true }), play({ bypass: true }))).toBe(-200);
  });

  test.each(['speakers', 'binaural'])('it holds the ceiling on %s, and the meters say so', (monitor) => {
    const meterFrames = [];
    expect(truePeakDb(cut(play({ ...loud, monitor }, { meterFrames }), 0, RATE / 2))).toBeLessThan(-8.5);
    const most = (place) => peak(Float32Array.from(meterFrames, (frame) => frame[place]));
    expect(db(most(monitor === 'speakers' ? FRAME.truePeak : FRAME.monitorTruePeak) ** 2)).toBeCloseTo(-9, 1);
    expect(most(FRAME.limiterCut)).toBeGreaterThan(0.3);
    if (monitor === 'speakers') expect(db(most(FRAME.peaks) ** 2)).toBeLessThan(-8.99);
  });

  test('the fold-down meter still finds an idle limiter exact', () => {
    const meterFrames = [];
    upmix(
      input.map((side) => scaled(side, 0.1)),
      '5.1',
      { latency, limiter: true },
      { meterFrames },
    );
    const frame = meterFrames[10];
    expect(db(frame[FRAME.foldDownError] / frame[FRAME.sourcePower])).toBeLessThan(-120);
  });
});
