// Plays the example that training froze to a model, a frame at a time.

import { expect } from 'vitest';
import { Clock } from '../../dsp-ts/blocks/clock.ts';
import type { Channels } from '../../dsp-ts/blocks/context.ts';
import { Memory } from '../../dsp-ts/blocks/memory.ts';
import { type Frame, Stft } from '../../dsp-ts/blocks/stft.ts';
import { Grid } from '../../dsp-ts/filters/grid.ts';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import type { Listening } from '../../dsp-ts/network/bands.ts';
import { timingOf } from '../../dsp-ts/timing.ts';

const EXAMPLE_RATE = 24000;

/** `createModel` returns what asks the model about the newest frame. Each block's answers are joined in one list. */
export function answersToExample(
  kernels: Kernels,
  integers: number[][],
  gain: number,
  createModel: (context: Listening, frames: readonly Frame[]) => () => Channels,
): number[][] {
  const timing = timingOf('studio', EXAMPLE_RATE);
  const { blockFrames } = timing;
  const clock = new Clock(blockFrames);
  const grid = new Grid(kernels, EXAMPLE_RATE, 2 * blockFrames);
  const context = { ...timing, sampleRateHz: EXAMPLE_RATE, kernels, clock, grid, memory: new Memory(clock) };
  const stft = new Stft(context, 1);
  const ask = createModel(context, stft.frames);
  const pair = integers.map((side) => Float32Array.from(side, (sample) => (gain * sample) / 32768));
  return Array.from({ length: pair[0].length / blockFrames }, (_, block) => {
    clock.advance(blockFrames);
    stft.write(pair.map((side) => side.subarray(block * blockFrames, (block + 1) * blockFrames)));
    stft.analyse();
    return ask().flatMap((values) => [...values]);
  });
}

export function largestDifference(answers: number[][], wanted: number[][]): number {
  expect(answers.map(({ length }) => length)).toEqual(wanted.map(({ length }) => length));
  return Math.max(...answers.map((values, block) => Math.max(...values.map((x, i) => Math.abs(x - wanted[block][i])))));
}
