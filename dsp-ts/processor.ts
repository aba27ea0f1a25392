import { Clock } from './blocks/clock.ts';
import { type Channels, type Context, createChannels, framesOf, resetAll, type Step } from './blocks/context.ts';
import { Controls } from './blocks/controls.ts';
import { routine } from './blocks/routine.ts';
import { checkSampleRate, sanitise } from './blocks/sanitise.ts';
import { Source } from './chain/1-source/source.ts';
import { MonoToStereo } from './chain/2-mono-to-stereo/mono-to-stereo.ts';
import { LONGEST_REFLECTION_MS } from './chain/2-mono-to-stereo/virtual-pair.ts';
import { Widener } from './chain/3-widener/widener.ts';
import { Bass } from './chain/4-bass/bass.ts';
import { Upmix } from './chain/5-upmix/upmix.ts';
import { Trims } from './chain/6-trims/trims.ts';
import { Monitor } from './chain/7-monitor/monitor.ts';
import { Bypass } from './chain/8-bypass/bypass.ts';
import { Changeover } from './chain/changeover.ts';
import { inputFor } from './connections.ts';
import { Grid } from './filters/grid.ts';
import type { Kernels } from './kernels/index.ts';
import type { Tapes } from './kernels/tapes.ts';
import { type Layout, SPEAKERS } from './layouts.ts';
import { Meters } from './meters/meters.ts';
import { Routing } from './routing.ts';
import { type Latency, timingOf } from './timing.ts';

/** The bass filters take this long to fall by 200 dB at their lowest corner. */
const RING_OUT_MS = 150;

/** How long the output can last after the input ends, not counting the latency. */
export function tailFramesOf(latency: Latency, sampleRateHz: number): number {
  const { blockFrames } = timingOf(latency, sampleRateHz);
  return 2 * blockFrames + framesOf({ sampleRateHz }, LONGEST_REFLECTION_MS + RING_OUT_MS);
}

/** The whole signal chain. A host fills `inputs` and `parameters`, calls `process` and reads `outputs`. */
export class Processor {
  readonly blockFrames: number;
  /** True if `process` must be given whole blocks. A host that collects them adds `blockFrames` to the latency. */
  readonly wholeBlocks: boolean;
  /** A host that uses `step` may take this long over a block, and adds it to the latency too. */
  readonly slackFrames: number;
  readonly stepCount: number;
  /** How far the output lags the input. */
  readonly latencyFrames: number;
  readonly tailFrames: number;
  /** In the order of their layouts. `process` may overwrite the inputs. */
  readonly inputs: Channels;
  readonly outputs: Channels;
  /** In plain units and within range, in the order of the parameter table. Its `latency` is for the host to act on. */
  readonly parameters: Float64Array;
  /** See meters/frame.ts. While metering is on, look at it whenever a pass has had its last step. */
  readonly meterFrame: Float32Array;

  private readonly context: Context;
  /** By seat. Those of the output's layout are the outputs. */
  private readonly speakers: Channels;
  private readonly prepare: (room: Layout) => void;
  private readonly changeover: Changeover;
  private readonly source: Source;
  private readonly bypass: Bypass;
  private readonly routedStages: readonly { reset(): void }[];
  private readonly meters: Meters;
  private readonly steps: readonly Step[];
  private nextStep = 0;
  private meteringWanted = false;
  private metering = false;

  constructor(
    sampleRateHz: number,
    layout: Layout,
    inputChannels: number,
    kernels: Kernels,
    latency: Latency = 'studio',
    tapes?: Tapes,
  ) {
    checkSampleRate(sampleRateHz);
    const timing = timingOf(latency, sampleRateHz);
    const { blockFrames } = timing;
    const controls = new Controls((1000 * blockFrames) / sampleRateHz);
    const routing = new Routing(inputFor(layout, inputChannels), layout);
    const clock = new Clock(blockFrames);
    const grid = new Grid(kernels, sampleRateHz, 2 * blockFrames);
    const context: Context = { ...timing, kernels, tapes, controls, clock, routing, sampleRateHz, grid };
    this.blockFrames = blockFrames;
    this.wholeBlocks = timing.wholeBlocks;
    this.slackFrames = timing.slackFrames;
    this.latencyFrames = timing.latencyFrames;
    this.tailFrames = tailFramesOf(latency, sampleRateHz);
    this.speakers = createChannels(SPEAKERS.length, blockFrames);
    this.inputs = createChannels(inputChannels, blockFrames);
    this.outputs = layout.seats.map((seat) => this.speakers[seat]);
    this.parameters = controls.targets;
    this.context = context;
    const silence = new Float32Array(blockFrames);
    this.prepare = routine(context, (room: Layout) => {
      sanitise(kernels, this.inputs);
      for (let i = 0; i < room.seats.length; i++)
        kernels.copy(this.speakers[room.seats[i]], 0, silence, 0, blockFrames);
    });
    this.changeover = new Changeover(context);
    this.source = new Source(context, this.inputs);
    this.bypass = new Bypass(context);
    this.meters = new Meters(context);
    this.meterFrame = this.meters.frame;

    const { meters } = this;
    const monoToStereo = new MonoToStereo(context);
    const widener = new Widener(context);
    const bass = new Bass(context);
    const upmix = new Upmix(context);
    const trims = new Trims(context);
    const monitor = new Monitor(context);
    this.routedStages = [monoToStereo, widener, bass, upmix, trims, monitor];
    this.steps = [
      (_, source) => {
        if (this.metering) meters.takeSource(source);
        monoToStereo.process(source);
        widener.process(source);
        monoToStereo.listen(source);
        if (this.metering) meters.takeImage(source, monoToStereo.hold);
      },
      (speakers, source) => bass.process(speakers, source),
      ...upmix.steps,
      (speakers) => {
        trims.process(speakers);
        if (this.metering) meters.takeSpeakers(speakers);
      },
      (speakers) => {
        monitor.process(speakers);
        this.changeover.fadeOutput(this.outputs);
        this.bypass.process(this.outputs);
        if (this.metering) meters.takeOutput(speakers);
      },
    ];
    this.stepCount = this.steps.length;
  }

  reset(): void {
    this.context.clock.reset();
    this.context.controls.reset();
    this.changeover.reset();
    this.bypass.reset();
  }

  /** It takes hold as the next block starts. */
  setMetering(on: boolean): void {
    this.meteringWanted = on;
  }

  /**
   * Runs a block, or the frames that it has gained since the last call; only those of the outputs are valid.
   * `parameters` is read as a block starts: if it has changed, and after a reset.
   */
  process(parametersChanged: boolean, filledFrames: number = this.blockFrames): void {
    this.begin(parametersChanged, filledFrames);
    this.step(this.stepCount);
  }

  /** The first part of `process`. It is done with the inputs and the parameters, and spoils the outputs. */
  begin(parametersChanged: boolean, filledFrames: number): void {
    const { controls, clock, routing } = this.context;
    const { changeover, meters } = this;
    clock.advance(filledFrames);
    if (clock.starts) {
      controls.advance(parametersChanged);
      clock.adjusts ||= controls.moved;
    }
    const rerouted = clock.adjusts && changeover.advance();
    if (rerouted) resetAll(this.routedStages);
    if (clock.starts) {
      if (this.meteringWanted && (rerouted || !this.metering)) meters.reset();
      this.metering = this.meteringWanted;
    }
    this.prepare(routing.room);
    this.source.read(routing.source, changeover.fadeIn.from, changeover.fadeIn.to);
    this.bypass.take(this.inputs);
    this.nextStep = 0;
  }

  /** The rest, in as many calls as the host likes: goes on until `count` steps are done. */
  step(count: number): void {
    const { steps, speakers } = this;
    const source = this.source.channels;
    for (let i = this.nextStep; i < count; i++) steps[i](speakers, source);
    this.nextStep = count;
  }
}
