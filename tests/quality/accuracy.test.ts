import { afterAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/files.ts';
import { ACCURACY_TARGETS, accuracyMeters } from './accuracy.ts';
import { music, speech, trackPath } from './material.ts';

const meters = accuracyMeters(temporaryFolder(afterAll));
const stereo = meters.file('stereo', music(trackPath(26)), { codec: 'pcm_s24le' });
const MONO = {
  speech: meters.file('speech', [speech()]),
  music: meters.file('music', [music(trackPath(2))[0]], { codec: 'pcm_s16le', rate: 44100 }),
};

const expectWithin = (name, error) => expect(Math.abs(error), name).toBeLessThanOrEqual(ACCURACY_TARGETS[name]);

describe.each([
  ['speech', 'music'],
  ['music', 'speech'],
])('tuning %s', (name, other) => {
  test.each([0.2, 0.45, 0.7])('gives a rendered correlation of %d', (target) => {
    expectWithin('Tuned correlation', meters.tuned(MONO[name], target));
  });

  test.each([
    [name, 37, false],
    [other, 120, true],
  ])('like a reference of %s, with s = %d ms and swap %s, recovers both', (heard, timeMs, swap) => {
    const { delayMs, wrongWay } = meters.recovered(MONO[name], MONO[heard], timeMs, swap);
    expectWithin('Recovered delay, ms', delayMs);
    expectWithin('Wrong orientations', wrongWay);
  });
});

test('encode and decode keep the correlation', () => {
  expectWithin('Decoded correlation', meters.decoded(stereo));
});

test.each(['mono', 'stereo', '5.1'])('the loudness and true peak of %s agree with ebur128', (layout) => {
  const { lu, truePeakDb } = meters.analyzed(meters.upmix(stereo, '--layout', layout));
  expectWithin('Loudness, LU', lu);
  expectWithin('True peak, dB', truePeakDb);
});

test.each([
  [stereo, '5.1', undefined],
  [stereo, '5.1', -23],
  [MONO.speech, 'stereo', undefined],
  [MONO.speech, '5.1', -16],
])('matched loudness is right by ebur128, case %#', (source, layout, lufs) => {
  expectWithin('Matched loudness, LU', meters.matched(source, layout, lufs));
});
