import { describe, expect, test } from 'vitest';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { SpeechModel } from '../../dsp-ts/speech/model.ts';
import { answersToExample, largestDifference } from '../support/models.ts';
import { nativeKernels } from '../support/upmix.ts';
import example from './example.json' with { type: 'json' };

const wanted = example.gains.map((gains, block) => [...gains, ...example.verdicts[block], ...example.kinds[block]]);

function largestError(kernels, gain) {
  const answers = answersToExample(kernels, example.pair, gain, (context, frames) => {
    const model = new SpeechModel(context, 1);
    return () => {
      model.follow(frames);
      return [...model.network.gains, ...model.network.verdicts, ...model.network.kinds];
    };
  });
  return largestDifference(answers, wanted);
}

describe.each([
  ['native', nativeKernels],
  ['TypeScript', typescriptKernels],
])('on the %s kernels, the speech model', (_, kernels) => {
  test('answers as it did in JAX, from the samples on', () => expect(largestError(kernels, 1)).toBeLessThan(0.002));

  test('answers the same 40 dB down', () => expect(largestError(kernels, 0.01)).toBeLessThan(0.05));
});
