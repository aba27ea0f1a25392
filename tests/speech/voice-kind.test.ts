// What the classifier's answers lead to over time. The benchmark has the figures for real songs.

import { expect, test } from 'vitest';
import { Clock } from '../../dsp-ts/blocks/clock.ts';
import { Memory } from '../../dsp-ts/blocks/memory.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { VoiceKind } from '../../dsp-ts/speech/voice-kind.ts';

const FRAMES_PER_SECOND = 47;

/** Usual log odds of a voice, of singing and of a cry. */
const [SUNG, TALK, REST, SOB] = [
  [3, 3.5, -4.5],
  [5, -4, -4],
  [-4, 0, -5],
  [2, -1, 1],
];

/** After each of the sounds has lasted for its seconds. */
function kindAfter(...sounds) {
  const kind = new VoiceKind({ kernels: typescriptKernels, memory: new Memory(new Clock(1024)) } as never);
  for (const [logOdds, seconds] of sounds) {
    const [voice, ...kinds] = logOdds.map((value) => Float32Array.of(value));
    for (let frame = 0; frame < seconds * FRAMES_PER_SECOND; frame++)
      kind.follow({ verdicts: [voice], kinds } as never);
  }
  return { song: kind.value.song[0], cry: kind.value.cry[0] };
}

test('a song is held from its first note, and through a rest', () => {
  expect(kindAfter([SUNG, 0.2]).song).toBe(1);
  expect(kindAfter([SUNG, 4], [REST, 3]).song).toBeGreaterThan(0.7);
});

test('talk breaks through a song within a syllable', () => {
  expect(kindAfter([SUNG, 10], [TALK, 0.15]).song).toBe(0);
});

test('after dialogue, a held note is no song, but a verse is', () => {
  expect(kindAfter([TALK, 2], [REST, 8], [SUNG, 0.4]).song).toBe(0);
  expect(kindAfter([TALK, 2], [REST, 8], [SUNG, 3]).song).toBe(1);
});

test('a cry counts while it lasts, and talk is none', () => {
  expect(kindAfter([SOB, 0.1])).toEqual({ song: 0, cry: 1 });
  expect(kindAfter([SOB, 1], [TALK, 1]).cry).toBeLessThan(0.01);
});
