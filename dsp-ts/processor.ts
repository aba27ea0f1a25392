import { type Channels, type Context, createChannels } from './blocks/context.ts';
import { Controls } from './blocks/controls.ts';
import { Bass } from './chain/bass.ts';
import { Bypass } from './chain/bypass.ts';
import { Monitor } from './chain/monitor.ts';
import { Trims } from './chain/trims.ts';
import { Upmix } from './chain/upmix.ts';
import { SMALLEST_FFT } from './kernels/fft.ts';
import type { Kernels } from './kernels/index.ts';
import type { Layout } from './layouts.ts';

const LOWEST_SAMPLE_RATE_HZ = 1000;
const HIGHEST_SAMPLE_RATE_HZ = 768000;

/** Input outside these magnitudes counts as silence. The square of a larger sample could overflow a band's power. */
const QUIETEST_SAMPLE = 1e-30;
const LOUDEST_SAMPLE = 1e9;

/** Two blocks resolve the harmonics of a voice. Longer ones would smear attacks. */
const BLOCK_SECONDS = 1024 / 48000;

/** The bass filters take this long to fall by 200 dB at their lowest corner. */
const RING_OUT_SECONDS = 0.15;

/** The whole signal chain. A host fills `inputs` and `parameters`, calls `process` and reads `outputs`. */
export class Processor {
  readonly blockFrames: number;
  /** How far the output lags the input. A host that collects blocks adds `blockFrames`. */
  readonly latencyFrames: number;
  /** How long the output can last after the input ends, not counting the latency. */
  readonly tailFrames: number;
  /** The first two are the stereo source; only the bypass passes any others on. `process` overwrites them. */
  readonly inputs: Channels;
  readonly outputs: Channels;
  /** In plain units and within range, in the order of the parameter table. */
  readonly parameters: Float64Array;

  private readonly context: Context;
  private readonly bass: Bass;
  private readonly upmix: Upmix;
  private readonly trims: Trims;
  private readonly monitor: Monitor;
  private readonly bypass: Bypass;

  constructor(sampleRateHz: number, layout: Layout, inputChannels: number, kernels: Kernels) {
    if (!(sampleRateHz >= LOWEST_SAMPLE_RATE_HZ && sampleRateHz <= HIGHEST_SAMPLE_RATE_HZ)) {
      throw new Error(
        `the sample rate, ${sampleRateHz} Hz, is outside ${LOWEST_SAMPLE_RATE_HZ} to ${HIGHEST_SAMPLE_RATE_HZ} Hz`,
      );
    }
    const blockFrames = Math.max(SMALLEST_FFT / 2, 1 << Math.round(Math.log2(sampleRateHz * BLOCK_SECONDS)));
    const controls = new Controls((1000 * blockFrames) / sampleRateHz);
    const context: Context = { kernels, controls, layout, sampleRateHz, blockFrames };
    this.blockFrames = blockFrames;
    this.latencyFrames = blockFrames;
    this.tailFrames = 2 * blockFrames + Math.ceil(RING_OUT_SECONDS * sampleRateHz);
    this.inputs = createChannels(inputChannels, blockFrames);
    this.outputs = createChannels(layout.speakers.length, blockFrames);
    this.parameters = controls.targets;
    this.context = context;
    this.bass = new Bass(context, this.latencyFrames);
    this.upmix = new Upmix(context);
    this.trims = new Trims(context);
    this.monitor = new Monitor(context);
    this.bypass = new Bypass(context, inputChannels, this.latencyFrames);
  }

  reset(): void {
    this.context.controls.reset();
    this.bass.reset();
    this.upmix.reset();
    this.trims.reset();
    this.monitor.reset();
    this.bypass.reset();
  }

  /** Runs one block. The first after a reset reads `parameters` in any case. */
  process(parametersChanged: boolean): void {
    const { inputs, outputs } = this;
    this.context.controls.advance(parametersChanged);
    for (let channel = 0; channel < inputs.length; channel++) {
      this.context.kernels.keepWithin(inputs[channel], inputs[channel], QUIETEST_SAMPLE, LOUDEST_SAMPLE);
    }
    this.bypass.remember(inputs);
    this.bass.process(outputs, inputs);
    this.upmix.process(outputs, inputs);
    this.trims.process(outputs);
    this.monitor.process(outputs);
    this.bypass.process(outputs);
  }
}
