import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { byName, noise, padded, plus, RATE, scaled } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { qualityFigures, TARGETS } from './figures.ts';
import { music, SCORED_TRACKS, speech, trackPath } from './material.ts';
import { flicker } from './measures.ts';

const voice = speech();
const tracks = SCORED_TRACKS.map((track) => music(trackPath(track)));

test.each(['5.1', '7.1.4'])('the default preset meets every quality target at %s', (layout) => {
  const figures = qualityFigures((input) => upmix(input, layout), voice, tracks);
  for (const [name, [lowest, highest]] of Object.entries(TARGETS)) {
    expect(figures[name], name).toBeGreaterThanOrEqual(lowest);
    expect(figures[name], name).toBeLessThanOrEqual(highest);
  }
});

test('the dialogue preset has a cleaner voice in C, and less of it behind', () => {
  const { parameters } = PRESETS.find(({ name }) => name === 'dialogue');
  const [natural, dialogue] = [{}, parameters].map((settings) =>
    qualityFigures((input) => upmix(input, '5.1', settings), voice, tracks.slice(0, 3)),
  );
  expect(dialogue.dialogue_gain_db).toBeGreaterThan(natural.dialogue_gain_db);
  expect(dialogue.dialogue_behind_db).toBeLessThan(natural.dialogue_behind_db - 1);
});

describe('the measures tell a bad upmix', () => {
  test('a late passive matrix has its lag found, and no dialogue gain', () => {
    const matrix = (input) => {
      const [left, right] = padded(input, 100, 0);
      const [sum, difference] = [1, -1].map((sign) => scaled(plus(left, scaled(right, sign)), Math.SQRT1_2));
      return byName(['L', 'R', 'C', 'Ls', 'Rs'], [left, right, sum, difference, difference]);
    };
    const figures = qualityFigures(matrix, voice, [tracks[0]]);
    expect(figures).toMatchObject({ lag_frames: 100, frames_changed: 100 });
    expect(figures.dialogue_gain_db).toBeCloseTo(0, 2);
    expect(figures.centre_leak_db).toBeCloseTo(0, 2);
    expect(figures.side_leak_db).toBeCloseTo(10 * Math.log10(1.5), 2);
    expect(figures.downmix_null_db).toBeGreaterThan(-20);
  });

  test('gated noise flickers', () => {
    const steady = noise(12 * RATE);
    expect(flicker(steady)).toBeCloseTo(1, 1);
    expect(flicker(steady.map((sample, i) => (i & 0x4000 ? sample : 0)))).toBeCloseTo(2, 0);
  });
});
