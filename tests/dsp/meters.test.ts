import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findLayout, SPEAKER } from '../../dsp-ts/layouts.ts';
import { FRAME, SCOPE_POINTS } from '../../dsp-ts/meters/frame.ts';
import { Programme } from '../../dsp-ts/meters/programme.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { music, trackPath } from '../quality/material.ts';
import { temporaryFolder, writeWav } from '../support/files.ts';
import { peerLoudness } from '../support/peer-meters.ts';
import { db, differenceDb, energy, noise, padded, panned, peak, RATE, scene, sine } from '../support/signals.ts';
import { nativeKernels, preset, upmix } from '../support/upmix.ts';

function meter(input, layout, settings = {}, options = {}) {
  const frames = [];
  const speakers = upmix(input, layout, settings, { ...options, meterFrames: frames });
  const sum = (place) => frames.reduce((total, frame) => total + frame[place] * frame[FRAME.seconds], 0);
  const most = (place) => Math.max(...frames.map((frame) => frame[place]));
  return { frames, speakers, sum, most, foldDownDb: db(sum(FRAME.foldDownError) / sum(FRAME.sourcePower)) };
}

function integrated(frames, place) {
  const programme = new Programme();
  for (const frame of frames) programme.add(frame[place], frame[FRAME.seconds]);
  return programme.integrated;
}

const ebur128 = (channels, layout) =>
  peerLoudness(writeWav(join(temporaryFolder(onTestFinished), 'in.wav'), channels, { layout })).lufs;

const channelsOf = (count) => Array.from({ length: count }, (_, i) => noise(RATE / 2, i + 1));

test.each(LATENCIES)("in %s, the meters give each speaker's energy and peak, and change no sample", (latency) => {
  const input = padded(scene(RATE / 2), 2048, 8192);
  const { speakers, sum, most } = meter(input, '7.1.4', { latency });
  expect(differenceDb(Object.values(speakers), Object.values(upmix(input, '7.1.4', { latency })))).toBe(-200);
  for (const [name, signal] of Object.entries(speakers)) {
    expect(db((sum(FRAME.powers + SPEAKER[name]) * RATE) / energy(signal)), name).toBeCloseTo(0, 2);
    expect(most(FRAME.peaks + SPEAKER[name]), name).toBe(peak(signal));
  }
});

test('the frames are the same when a block comes in pieces', () => {
  const input = scene(4096);
  const [whole, inPieces] = [[256], [1, 100, 101, 256]].map((passes) => {
    const processor = new Processor(RATE, findLayout('5.1'), 2, nativeKernels, 'live');
    const frames = [];
    processor.setMetering(true);
    for (let start = 0; start < 4096; start += 256) {
      for (const filled of passes) {
        for (const side of [0, 1]) processor.inputs[side].set(input[side].subarray(start, start + filled));
        processor.process(false, filled);
        if (processor.meterFrame[FRAME.seconds] > 0) frames.push(processor.meterFrame.slice());
      }
    }
    return frames;
  });
  expect(whole).toHaveLength(3);
  expect(differenceDb(inPieces, whole)).toBeLessThan(-120);
});

test('switched off, the meters measure nothing', () => {
  const calls = (metering) => {
    let count = 0;
    const kernels = {
      ...nativeKernels,
      peak: (out, ...rest) => (out.length === FRAME.length ? count++ : nativeKernels.peak(out, ...rest)),
    };
    upmix(scene(8192), '5.1', {}, { kernels, meterFrames: metering ? [] : undefined });
    return count;
  };
  expect(calls(true)).toBeGreaterThan(0);
  expect(calls(false)).toBe(0);
});

test("input and output loudness agree with FFmpeg's ebur128 within 0.1 LU", () => {
  const input = music(trackPath(11));
  // A quiet passage, for the gate to leave out.
  for (const channel of input) channel.set(channel.slice(0, 3 * RATE).map((sample) => sample / 10));
  const { frames, speakers } = meter(input, '5.1', { 'surround-amount': 200, 'lfe-level': 0 });
  expect(Math.abs(integrated(frames, FRAME.inputLoudness) - ebur128(input, 'stereo'))).toBeLessThan(0.1);
  expect(Math.abs(integrated(frames, FRAME.outputLoudness) - ebur128(Object.values(speakers), '5.1'))).toBeLessThan(
    0.1,
  );
});

test.each([44100, 48000, 96000])('at %d Hz, a full-scale 997 Hz tone in one channel is −3.01 LUFS', (rate) => {
  const { frames } = meter([sine(3 * rate, 997, 1, rate)], 'stereo', {}, { rate });
  const programme = new Programme();
  for (const frame of frames.slice(0, -5)) programme.add(frame[FRAME.inputLoudness], frame[FRAME.seconds]);
  expect(programme.shortTerm).toBeCloseTo(-3.01, 1);
  expect(programme.integrated).toBeCloseTo(-3.01, 1);
});

test('silence has no loudness', () => {
  const programme = new Programme();
  programme.add(0, 5);
  expect([programme.shortTerm, programme.integrated]).toEqual([-Infinity, -Infinity]);
});

test.each([
  [1, '7.1.4', {}],
  [2, '5.1', { latency: 'live' }],
  [2, '9.1.6', { latency: 'zero' }],
  [2, 'stereo', { monitor: 'binaural' }],
  [6, '9.1.6', {}],
  [8, '7.1.2', {}],
])('from %d channels to %s with %j, the fold-down figure shows the null, and a gain', (count, layout, settings) => {
  expect(meter(channelsOf(count), layout, settings).foldDownDb).toBeLessThan(-120);
  const halved = meter(channelsOf(count), layout, { ...settings, 'output-gain': -6.0206 });
  expect(halved.foldDownDb).toBeCloseTo(-6.02, 1);
});

test('the fold-down figure shows an upmix that is not exact', () => {
  expect(meter(scene(RATE / 2), '5.1', preset('spread')).foldDownDb).toBeGreaterThan(-20);
});

test('a monitor leaves the speakers on the meters, and bypass shows the input', () => {
  const input = padded(scene(RATE / 2), 2048, 4096);
  const binaural = meter(input, 'stereo', { monitor: 'binaural' });
  expect(binaural.most(FRAME.peaks + SPEAKER.Ltr)).toBe(peak(upmix(input, '7.1.4').Ltr));
  expect(binaural.most(FRAME.monitorPeaks + 1)).toBe(peak(binaural.speakers.R));
  const bypassed = meter(input, 'stereo', { monitor: 'binaural', bypass: true });
  expect([SPEAKER.L, SPEAKER.C].map((speakerIndex) => bypassed.most(FRAME.peaks + speakerIndex))).toEqual([
    peak(input[0]),
    0,
  ]);
});

test.each([10, 45, 80, -45])('the image of a source at %d° has its direction, correlation and samples', (degrees) => {
  const input = panned(noise(RATE / 2), degrees);
  const frame = meter(input, '5.1').frames[9];
  const [left, right] = frame.subarray(FRAME.direction);
  expect((Math.atan2(right, left) * 180) / Math.PI).toBeCloseTo(degrees, 1);
  const [ll, rr, lr] = frame.subarray(FRAME.pairPowers);
  expect(lr / Math.sqrt(ll * rr)).toBeCloseTo(Math.sign(degrees), 3);
  expect(frame.slice(FRAME.scopeRight)).toEqual(input[1].slice(10 * 1024, 10 * 1024 + SCOPE_POINTS));
});
