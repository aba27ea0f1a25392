import { describe, expect, test } from 'vitest';
import { Clock } from '../../dsp-ts/blocks/clock.ts';
import { Memory } from '../../dsp-ts/blocks/memory.ts';
import { Stft } from '../../dsp-ts/blocks/stft.ts';
import { Grid } from '../../dsp-ts/filters/grid.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { SpeechModel } from '../../dsp-ts/speech/model.ts';
import { timingOf } from '../../dsp-ts/timing.ts';
import { nativeKernels } from '../support/upmix.ts';
import example from './example.json' with { type: 'json' };

const EXAMPLE_RATE = 24000;

/** The network's answers to the example, for each block. */
function answers(kernels, gain) {
  const timing = timingOf('studio', EXAMPLE_RATE);
  const { blockFrames } = timing;
  const clock = new Clock(blockFrames);
  const grid = new Grid(kernels, EXAMPLE_RATE, 2 * blockFrames);
  const context = { ...timing, kernels, clock, grid, memory: new Memory(clock) };
  const [stft, model] = [new Stft(context, 1), new SpeechModel(context, 1)];
  const pair = example.pair.map((side) => Float32Array.from(side, (sample) => (gain * sample) / 32768));
  return example.gains.map((_, block) => {
    clock.advance(blockFrames);
    stft.write(pair.map((side) => side.subarray(block * blockFrames, (block + 1) * blockFrames)));
    stft.analyse();
    model.follow(stft.frames);
    return [...model.network.gains, ...model.network.verdicts].flatMap((values) => [...values]);
  });
}

function largestError(blocks) {
  const errors = blocks.flatMap((values, block) => {
    const wanted = [...example.gains[block], ...example.verdicts[block]];
    expect(values).toHaveLength(wanted.length);
    return values.map((value, i) => Math.abs(value - wanted[i]));
  });
  return Math.max(...errors);
}

describe.each([
  ['native', nativeKernels],
  ['TypeScript', typescriptKernels],
])('on the %s kernels, the speech model', (_, kernels) => {
  test('answers as it did in JAX, from the samples on', () => {
    expect(largestError(answers(kernels, 1))).toBeLessThan(0.002);
  });

  test('answers the same 40 dB down', () => {
    expect(largestError(answers(kernels, 0.01))).toBeLessThan(0.05);
  });
});
