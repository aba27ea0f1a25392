import { describe, expect, test } from 'vitest';
import { AmbienceModel } from '../../dsp-ts/ambience/model.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { answersToExample, largestDifference } from '../support/models.ts';
import { nativeKernels } from '../support/upmix.ts';
import example from './example.json' with { type: 'json' };

function largestError(kernels, gain) {
  const answers = answersToExample(kernels, example.pair, gain, (context, frames) => {
    const model = new AmbienceModel(context, frames[0]);
    return () => {
      model.follow();
      return model.network.gains;
    };
  });
  return largestDifference(answers, example.gains);
}

describe.each([
  ['native', nativeKernels],
  ['TypeScript', typescriptKernels],
])('on the %s kernels, the ambience model', (_, kernels) => {
  test('answers as it did in JAX, from the samples on', () => expect(largestError(kernels, 1)).toBeLessThan(0.002));

  test('answers the same 40 dB down', () => expect(largestError(kernels, 0.01)).toBeLessThan(0.05));
});
