import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import { chosenLatency } from '../../dsp-ts/settings/values.ts';
import type { Patch } from './patch.ts';

export interface StreamSetup {
  readonly layout: string;
  readonly inputChannels: number;
  readonly patch: Patch;
  readonly values: Float64Array;
}

/** Runs the signal chain on pieces of any size, as the plugins' engine does. */
export class Stream {
  private readonly processor: Processor;
  private filled = 0;
  private changed = false;

  constructor(
    sampleRateHz: number,
    private readonly setup: StreamSetup,
    private readonly onMeterFrame: (frame: Float32Array) => void,
  ) {
    const { layout, inputChannels, values } = setup;
    const latency = chosenLatency(values);
    this.processor = new Processor(sampleRateHz, findLayout(layout), inputChannels, typescriptKernels, latency);
    this.processor.parameters.set(values);
    this.processor.setMetering(true);
  }

  get latencyFrames(): number {
    const { latencyFrames, wholeBlocks, blockFrames } = this.processor;
    return latencyFrames + (wholeBlocks ? blockFrames : 0);
  }

  setValues(values: Float64Array): void {
    this.processor.parameters.set(values);
    this.changed = true;
  }

  /** Adds to `outputs`. A missing input is silence. */
  process(inputs: readonly Float32Array[], outputs: readonly Float32Array[]): void {
    const { processor } = this;
    for (let start = 0; start < outputs[0].length; ) {
      const frames = Math.min(outputs[0].length - start, processor.blockFrames - this.filled);
      const filled = this.filled + frames;
      for (const [i, input] of processor.inputs.entries()) {
        if (inputs[i]) input.set(inputs[i].subarray(start, start + frames), this.filled);
        else input.fill(0, this.filled, filled);
      }
      if (!processor.wholeBlocks) this.run(filled);
      for (const { from, to, gain } of this.setup.patch.routes) {
        for (let i = 0; i < frames; i++) outputs[to][start + i] += gain * processor.outputs[from][this.filled + i];
      }
      if (processor.wholeBlocks && filled === processor.blockFrames) this.run(filled);
      this.filled = filled % processor.blockFrames;
      start += frames;
    }
  }

  private run(filled: number): void {
    const { processor } = this;
    const startsBlock = processor.wholeBlocks || this.filled === 0;
    processor.process(this.changed, filled);
    if (startsBlock) this.changed = false;
    if (processor.meterFrame[FRAME.seconds] > 0) this.onMeterFrame(processor.meterFrame);
  }
}
