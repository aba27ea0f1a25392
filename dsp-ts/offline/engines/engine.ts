import type { Channels } from '../../blocks/context.ts';
import { addedLatencyOf } from '../../chain/9-limiter/ceiling.ts';
import { typescriptKernels } from '../../kernels/index.ts';
import type { Layout } from '../../layouts.ts';
import { Processor } from '../../processor.ts';
import { chosenLatency } from '../../settings/values.ts';
import { CHUNK_FRAMES } from '../recording.ts';

/** The signal chain, as a bounce runs it. The addon has a native twin. */
export interface Engine {
  readonly latencyFrames: number;
  /** Takes and gives `CHUNK_FRAMES` frames. */
  process(inputs: Channels, outputs: Channels): void;
}

export interface EnginePlan {
  /** What the engine is given, and what of that is upmixed. */
  readonly input: Layout;
  readonly source: Layout;
  /** The speakers of the upmix. */
  readonly layout: Layout;
  readonly values: Float64Array;
}

export function typescriptEngine(sampleRateHz: number, { input, layout, values }: Omit<EnginePlan, 'source'>): Engine {
  const processor = new Processor(
    sampleRateHz,
    layout,
    input.speakers.length,
    typescriptKernels,
    chosenLatency(values),
  );
  processor.parameters.set(values);
  const { blockFrames } = processor;
  return {
    latencyFrames: processor.latencyFrames + addedLatencyOf(values, sampleRateHz),
    process(inputs, outputs) {
      for (let start = 0; start < CHUNK_FRAMES; start += blockFrames) {
        for (const [i, input] of inputs.entries()) processor.inputs[i].set(input.subarray(start, start + blockFrames));
        processor.process(false);
        for (const [i, output] of outputs.entries()) output.set(processor.outputs[i], start);
      }
    },
  };
}
