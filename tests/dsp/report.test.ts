// The offline meters, on signals whose readings are known.

import { expect, test } from 'vitest';
import { findLayout, MONO, STEREO } from '../../dsp-ts/layouts.ts';
import { measureLevels, measureLoudness } from '../../dsp-ts/offline/report/levels.ts';
import { joined, RATE, scaled, silence, sine } from '../support/signals.ts';
import { ignoreProgress, recordingOf } from '../support/tuner.ts';
import { nativeKernels } from '../support/upmix.ts';

const toneAt = (levelDb, seconds, rate = RATE) => sine(seconds * rate, 1000, 10 ** (levelDb / 20), rate);
const loudnessOf = (channels, layout = STEREO, rate = RATE) =>
  measureLoudness(nativeKernels, recordingOf(channels, rate), layout, ignoreProgress);

test.each([11025, 44100, 48000, 192000])('a stereo tone at −23 dBFS reads −23 LUFS at %d Hz', async (rate) => {
  const meter = await loudnessOf(Array(2).fill(toneAt(-23, 4, rate)), STEREO, rate);
  expect([meter.integrated, meter.highestShortTerm]).toEqual(Array(2).fill(expect.closeTo(-23, 0.8)));
});

test('the gates leave out silence and quiet passages', async () => {
  const tone = joined([toneAt(-72, 5), toneAt(-36, 5), toneAt(-23, 30), toneAt(-36, 5), silence(5 * RATE)]);
  expect((await loudnessOf([tone, tone])).integrated).toBeCloseTo(-23, 0.8);
});

test.each([
  ['Ls', 1.5],
  ['Lw', 1.5],
  ['Lrs', 0],
  ['Ltf', 0],
  ['LFE', -Infinity],
])('%s counts by %d dB', async (speaker, weightDb) => {
  const layout = findLayout('9.1.6');
  const channels = layout.speakers.map((name) => (name === speaker ? toneAt(-20, 1) : silence(RATE)));
  expect((await loudnessOf(channels, layout)).integrated).toBeCloseTo(-23 + weightDb, 1);
});

test('a gain allows for the passages that it lifts over the absolute gate', async () => {
  const quiet = joined([toneAt(-63, 2), toneAt(-71, 6)]);
  const meter = await loudnessOf([quiet], MONO);
  const gainDb = meter.gainTo(-23);
  expect(gainDb - (-23 - meter.integrated)).toBeGreaterThan(3);
  expect((await loudnessOf([scaled(quiet, 10 ** (gainDb / 20))], MONO)).integrated).toBeCloseTo(-23, 2);
});

test('the timeline of a long programme keeps its size, and spans it', async () => {
  const { timeline } = await loudnessOf([sine(1800 * 4000, 500, 0.1, 4000)], MONO, 4000);
  expect([timeline.length < 1200, timeline.length >= 600, timeline.at(-1)[0]]).toEqual([true, true, 1800]);
});

test.each([
  [4, 45, 3.01],
  [6, 60, 1.25],
  [8, 67.5, 0.69],
])('a tone of %d samples a period, from %d°, peaks %d dB above them', async (period, degrees, aboveDb) => {
  const frames = 40000;
  const faded = silence(frames).map(
    (_, i) => 0.5 * Math.min(1, i / 999, (frames - i) / 999) * Math.sin(2 * Math.PI * (i / period + degrees / 360)),
  );
  for (const rate of [44100, 48000, 96000]) {
    const { speakers } = await measureLevels(nativeKernels, recordingOf([faded], rate), MONO, ignoreProgress);
    expect(speakers[0].peakDb).toBeCloseTo(-6.02 - aboveDb, 1);
    expect(speakers[0].truePeakDb).toBeCloseTo(-6.02, 0.6);
  }
});

test('a peak between the last two samples, or between two chunks, is found', async () => {
  for (const [frames, at] of [
    [100, 98],
    [20000, 16383],
  ]) {
    const pair = silence(frames).fill(0.5, at, at + 2);
    const { speakers } = await measureLevels(nativeKernels, recordingOf([pair]), MONO, ignoreProgress);
    expect(speakers[0].truePeakDb).toBeCloseTo(20 * Math.log10(2 / Math.PI), 1);
  }
});
