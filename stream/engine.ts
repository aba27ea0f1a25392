import type { Channels } from '../dsp-ts/blocks/context.ts';
import { addedLatencyOf } from '../dsp-ts/chain/9-limiter/ceiling.ts';
import { chosenLatency } from '../dsp-ts/settings/values.ts';
import { timingOf } from '../dsp-ts/timing.ts';

/** What an engine is made from. It is plain data, so that it can be sent to a worklet. */
export interface EngineSetup {
  /** The names of the buses' layouts. */
  readonly input: string;
  readonly output: string;
  readonly values: Float64Array;
}

/** The signal chain on pieces of any size, as a plugin runs it: in the addon, or in TypeScript. */
export interface StreamEngine {
  process(inputs: Channels, outputs: Channels): void;
  /** They take hold as the next block starts. */
  setValues(values: Float64Array): void;
  close?(): void;
}

/** Of either engine. */
export function latencyFramesOf(values: Float64Array, sampleRateHz: number): number {
  const { latencyFrames, wholeBlocks, blockFrames, slackFrames } = timingOf(chosenLatency(values), sampleRateHz);
  return latencyFrames + addedLatencyOf(values, sampleRateHz) + (wholeBlocks ? blockFrames + slackFrames : 0);
}
