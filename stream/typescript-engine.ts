import { type Channels, createChannels } from '../dsp-ts/blocks/context.ts';
import { typescriptKernels } from '../dsp-ts/kernels/index.ts';
import { findLayout } from '../dsp-ts/layouts.ts';
import { FRAME } from '../dsp-ts/meters/frame.ts';
import { Processor } from '../dsp-ts/processor.ts';
import { chosenLatency } from '../dsp-ts/settings/values.ts';
import type { EngineSetup, StreamEngine } from './engine.ts';

/** The twin of plugin-host/core/engine.h. */
export class TypescriptEngine implements StreamEngine {
  private readonly processor: Processor;
  /** The end of the last block's output, which plays while the processor takes its steps. */
  private readonly held: Channels;
  private nextValues: Float64Array | undefined;
  private stepping = false;
  private filled = 0;
  private changed = false;

  /** The meters run only if their frames have somewhere to go. */
  constructor(
    sampleRateHz: number,
    { input, output, values }: EngineSetup,
    private readonly onMeterFrame?: (frame: Float32Array) => void,
  ) {
    const inputChannels = findLayout(input).indices.length;
    const latency = chosenLatency(values);
    this.processor = new Processor(sampleRateHz, findLayout(output), inputChannels, typescriptKernels, latency);
    this.processor.parameters.set(values);
    this.processor.setMetering(onMeterFrame !== undefined);
    this.held = createChannels(this.processor.outputs.length, this.processor.slackFrames);
  }

  setValues(values: Float64Array): void {
    this.nextValues = values;
  }

  /** A missing input is silence. The outputs may be only the first of the bus. */
  process(inputs: Channels, outputs: Channels): void {
    const { processor } = this;
    const { blockFrames, slackFrames, stepCount, wholeBlocks } = processor;
    for (let start = 0; start < outputs[0].length; ) {
      if (this.filled === 0) this.readValues();
      const inSlack = this.filled < slackFrames;
      const frames = Math.min(outputs[0].length - start, (inSlack ? slackFrames : blockFrames) - this.filled);
      const filled = this.filled + frames;
      for (const [i, input] of processor.inputs.entries()) {
        if (inputs[i]) input.set(inputs[i].subarray(start, start + frames), this.filled);
        else input.fill(0, this.filled, filled);
      }
      if (!wholeBlocks) this.begin(filled);
      this.stepUpTo(inSlack ? Math.floor((stepCount * filled) / slackFrames) : stepCount);
      const [ready, at] = inSlack ? [this.held, this.filled] : [processor.outputs, this.filled - slackFrames];
      for (const [i, output] of outputs.entries()) output.set(ready[i].subarray(at, at + frames), start);
      if (wholeBlocks && filled === blockFrames) {
        for (const [i, held] of this.held.entries()) held.set(processor.outputs[i].subarray(-slackFrames));
        this.begin(filled);
      }
      this.filled = filled % blockFrames;
      start += frames;
    }
  }

  private readValues(): void {
    if (!this.nextValues) return;
    this.processor.parameters.set(this.nextValues);
    this.nextValues = undefined;
    this.changed = true;
  }

  private begin(filled: number): void {
    this.processor.begin(this.changed, filled);
    this.changed = false;
    this.stepping = true;
  }

  private stepUpTo(count: number): void {
    const { processor } = this;
    if (!this.stepping) return;
    processor.step(count);
    this.stepping = count < processor.stepCount;
    if (!this.stepping && processor.meterFrame[FRAME.seconds] > 0) this.onMeterFrame?.(processor.meterFrame);
  }
}
