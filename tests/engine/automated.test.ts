// While any one continuous parameter moves, the tapes must play on, and give what the script would.

import { describe, expect, test } from 'vitest';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import { CONTINUOUS_PARAMETERS, settingsToHear } from '../support/automation.ts';
import { noise, plus } from '../support/signals.ts';
import { withTapes } from '../support/tapes.ts';
import { nativeKernels } from '../support/upmix.ts';

const RATE = 12000;

/** The parameter goes from one end to the other and back in a cycle. It gets a new value only in every second block. */
const CYCLE_BLOCKS = 24;

const INPUT = Array.from({ length: 6 }, (_, i) => plus(noise(8192, i + 1), noise(8192, 9)));

const CASES = [
  ...CONTINUOUS_PARAMETERS.map((parameter) => ['', parameter, settingsToHear(parameter), 2]),
  ...[
    ['classic', { method: 'classic', 'classic-bands': true, 'classic-estimator': 'sliding' }, 2],
    ['spread', { method: 'spread' }, 2],
    ['the decoder', { 'matrix-decode': true }, 2],
    ['a bed', { 'spread-dynamics': 'cuts' }, 6],
  ].flatMap(([name, settings, inputs]) =>
    CONTINUOUS_PARAMETERS.filter(({ id }) => /^(centre-amount|front-rear-balance|height-low-cut)$/.test(id)).map(
      (parameter) => [` in ${name}`, parameter, settings, inputs],
    ),
  ),
].map(([where, parameter, settings, inputs]) => ({ name: parameter.id + where, parameter, settings, inputs }));

/** Gives a sum of each block's samples in each speaker. */
function playCycle(processor, { id, min, max }) {
  const { blockFrames, inputs, outputs, parameters, wholeBlocks } = processor;
  const sums = [];
  for (let block = 0; block < CYCLE_BLOCKS; block++) {
    const share = Math.sin((Math.PI * (block & ~1)) / CYCLE_BLOCKS) ** 2;
    parameters[parameterIndex(id)] = min + (max - min) * share;
    let from = 0;
    for (const to of wholeBlocks ? [blockFrames] : [blockFrames / 2, blockFrames]) {
      const start = block * blockFrames;
      for (const [i, input] of inputs.entries()) input.set(INPUT[i].subarray(start + from, start + to), from);
      processor.process(true, to);
      for (const output of outputs) sums.push(output.subarray(from, to).reduce((sum, sample) => sum + sample));
      from = to;
    }
  }
  return sums.join();
}

describe.each(['studio', 'live'])('%s', (latency) => {
  // rules.test.ts moves every parameter in `studio`.
  const cases = CASES.filter(({ name }) => latency === 'live' || /cut|focus|lfe|diffusion/.test(name));

  test.each(cases)('$name moves while the tapes play', ({ parameter, settings, inputs }) => {
    const host = withTapes(nativeKernels);
    const [plain, taped] = [{ kernels: nativeKernels }, host].map(({ kernels, tapes }) => {
      const processor = new Processor(RATE, findLayout('5.1.2'), inputs, kernels, latency, tapes);
      processor.parameters.set(valuesOf(settings));
      return processor;
    });
    expect(playCycle(taped, parameter)).toBe(playCycle(plain, parameter));
    const before = { ...host.counts };
    expect(playCycle(taped, parameter)).toBe(playCycle(plain, parameter));
    expect(host.counts.recordings).toBe(before.recordings);
    expect(host.counts.script - before.script).toBeLessThan(0.5 * (host.counts.tape - before.tape));
  });
});
