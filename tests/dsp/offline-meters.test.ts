// The short cuts that offline work takes, each against the long way.

import { expect, test } from 'vitest';
import { routine, untaped } from '../../dsp-ts/blocks/sequencer.ts';
import { Limiter, lookAheadFramesOf } from '../../dsp-ts/chain/9-limiter/limiter.ts';
import { interpolators, TAPS } from '../../dsp-ts/filters/between-samples.ts';
import { plus as added } from '../../dsp-ts/formulas/arithmetic.ts';
import { MONO, STEREO } from '../../dsp-ts/layouts.ts';
import { filterContext } from '../../dsp-ts/offline/blockwise.ts';
import { GainSearch } from '../../dsp-ts/offline/gain-search.ts';
import { Limiting } from '../../dsp-ts/offline/limiting.ts';
import { Oversampler } from '../../dsp-ts/offline/oversampler.ts';
import { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import { tapesFor } from '../../dsp-ts/offline/tapes.ts';
import { differenceDb, joined, noise, plus, RATE, scaled, silence, sine } from '../support/signals.ts';
import { nativeKernels } from '../support/upmix.ts';

/** The limiter's output, lined up with its input. */
function limited(channels, ceilingDb, chunkFrames = 5000) {
  const setup = { sampleRateHz: RATE, channels: channels.length, followers: 0, ceilingDb };
  const limiting = new Limiting(nativeKernels, setup);
  const pieces = [];
  for (let at = 0; at < channels[0].length; at += chunkFrames)
    pieces.push(limiting.take(channels.map((channel) => channel.slice(at, at + chunkFrames))));
  pieces.push(limiting.finish());
  return channels.map((_, i) => joined(pieces.map((piece) => piece[i])));
}

function meterOf(channels, layout, rate = RATE) {
  const meter = new LoudnessMeter(nativeKernels, rate, layout, false, true);
  meter.take(channels);
  meter.finish();
  return meter;
}

test.each([8000, 44100, 96000])('at %i Hz no value above the floor is passed over, and bass is', (rate) => {
  const phases = interpolators(rate);
  // Samples with the signs of a filter's taps make the most of it. They lie across slices and chunks.
  const signal = sine(9000, 100, 0.3).slice();
  for (const at of [0, 1010, 2990, 8968])
    signal.set(phases[phases.length >> 1].map((tap) => 0.3 * Math.sign(tap)).reverse(), at);
  const padded = joined([silence(TAPS - 1), signal]);
  const wanted = phases.flatMap((taps) => {
    const between = silence(signal.length);
    nativeKernels.convolve(between, padded, taps, Int32Array.of(0, signal.length));
    return [...between].filter((value) => Math.abs(value) > 0.31);
  });
  const [oversampler, read] = [new Oversampler(nativeKernels, rate), []];
  for (let at = 0; at < signal.length; at += 3000) {
    oversampler.write(signal.subarray(at, at + 3000));
    oversampler.readAbove(0.31, (values) => read.push(...values));
  }
  expect(wanted.length).toBeGreaterThan(3);
  expect(read.filter((value) => Math.abs(value) > 0.31).sort()).toEqual(wanted.sort());
  expect(read.length).toBeLessThan(0.3 * signal.length * (phases.length + 1));
});

test("the offline limiter rests between peaks, and still gives the samples of the chain's", () => {
  const input = plus(sine(3 * RATE, 90, 0.3), noise(3 * RATE, 1, 0.02));
  for (const at of [4075, 40000, 49135, 110000]) input.set(noise(20, at, 2), at);
  const context = filterContext(nativeKernels, RATE, 256);
  const limiter = new Limiter(context, 1);
  const output = joined([input, silence(384)]);
  for (let at = 0; at < output.length; at += 256) {
    context.clock.advance(256);
    limiter.process([output.subarray(at, at + 256)], 10 ** (-6 / 20), 1);
  }
  const wanted = output.subarray(lookAheadFramesOf(RATE), lookAheadFramesOf(RATE) + input.length);
  for (const chunkFrames of [777, 16384]) expect(differenceDb(limited([input], -6, chunkFrames), [wanted])).toBe(-200);
});

test('the gain that an outline gives reaches the loudness through the limiter', () => {
  const beat = (_, i) => 0.5 + Math.exp(-(i % 17000) / 2500);
  const envelope = silence(6 * RATE).map(beat);
  const input = [1, 2].map((seed) =>
    plus(sine(6 * RATE, 170 * seed, 0.3), plus(sine(6 * RATE, 2900 + seed, 0.1), noise(6 * RATE, seed, 0.03))).map(
      (sample, i) => sample * envelope[i],
    ),
  );
  const meter = meterOf(input, STEREO);
  const search = new GainSearch(meter.gainTo(-7));
  search.estimate(meter.outline, -2, 'programme');
  expect(search.gainDb).toBeGreaterThan(meter.gainTo(-7) + 0.5);
  const output = limited(
    input.map((channel) => scaled(channel, 10 ** (search.gainDb / 20))),
    -2,
  );
  expect(Math.abs(meterOf(output, STEREO).integrated + 7)).toBeLessThan(0.06);
});

test('an outline of half an hour merges its slices, and keeps its loudness', () => {
  const rate = 1000;
  const tone = silence(1700 * rate).map((_, i) => (i < 1000 * rate ? 0.2 : 0.4) * Math.sin(i));
  const { outline, integrated } = meterOf([tone], MONO, rate);
  expect(outline.lufsAfter(3, 0, 'programme')).toBeCloseTo(integrated + 3, 2);
  const quiet = meterOf([tone.subarray(0, 9 * rate)], MONO, rate).integrated;
  expect(outline.lufsAfter(0, 20 * Math.log10(0.2), 'programme')).toBeCloseTo(quiet, 1);
});

test('a tape in Node repeats the kernel calls, and runs what is untaped anew', () => {
  const context = { tapes: tapesFor(nativeKernels) };
  const [total, step] = [silence(1), silence(1)];
  let runs = 0;
  const double = routine(context, () => added.run(nativeKernels, total, total, total));
  const count = untaped(context, () => {
    if (++step[0] !== 2) double();
  });
  const pass = routine(context, () => {
    runs++;
    added.run(nativeKernels, total, total, 1);
    count();
    added.run(nativeKernels, total, total, step);
  });
  for (let i = 0; i < 3; i++) pass();
  expect([runs, total[0]]).toEqual([1, 17]);
});
