// The curves are measured, not modelled: an impulse goes through a copy of the signal chain.

import { dbFromGain, gainFromDb } from '../../dsp-ts/blocks/units.ts';
import { PLAN_FLOATS_PER_SAMPLE } from '../../dsp-ts/kernels/fft.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import type { Preset } from '../../dsp-ts/settings/presets.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import { chosenLatency } from '../../dsp-ts/settings/values.ts';

export const RATE_HZ = 48000;

export interface Take {
  readonly inputs: 1 | 2;
  /** The impulse is on the second input too, inverted, which makes it ambience. */
  readonly antiphase?: boolean;
  readonly layout: string;
  readonly frames: number;
  readonly settings: Preset['parameters'];
}

/** Making a processor takes far longer than playing an impulse through it. */
const processors = new Map<string, Processor>();

/** Each speaker's response to an impulse on the first input, and the latency that it includes. */
export function impulseResponses({ inputs, antiphase, layout, frames, settings }: Take): [Float32Array[], number] {
  const values = valuesOf(settings);
  const latency = chosenLatency(values);
  const key = `${inputs} ${layout} ${latency}`;
  const processor =
    processors.get(key) ?? new Processor(RATE_HZ, findLayout(layout), inputs, typescriptKernels, latency);
  processors.set(key, processor);
  processor.parameters.set(values);
  processor.reset();
  const responses = processor.outputs.map(() => new Float32Array(frames));
  for (let start = 0; start < frames; start += processor.blockFrames) {
    for (const input of processor.inputs) input.fill(0);
    processor.inputs[0][0] = start === 0 ? 1 : 0;
    if (antiphase) processor.inputs[1][0] = -processor.inputs[0][0];
    processor.process(false);
    for (const [i, output] of processor.outputs.entries()) responses[i].set(output, start);
  }
  return [responses, processor.latencyFrames];
}

/** [frequency in Hz, level in dB] for each bin above 0 Hz. The length is a power of two. */
export function spectrumOf(response: Float32Array): [number, number][] {
  const size = response.length;
  const [re, im, plan] = [size / 2 + 1, size / 2 + 1, PLAN_FLOATS_PER_SAMPLE * size].map(
    (length) => new Float32Array(length),
  );
  typescriptKernels.planFft(plan);
  typescriptKernels.fft(re, im, response, plan);
  return Array.from({ length: size / 2 }, (_, i) => [
    ((i + 1) * RATE_HZ) / size,
    dbFromGain(Math.hypot(re[i + 1], im[i + 1]) + gainFromDb(-120)),
  ]);
}
