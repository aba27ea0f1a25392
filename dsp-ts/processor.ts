import { Clock } from './blocks/clock.ts';
import { type Channels, type Context, createChannels, framesOf, type Step } from './blocks/context.ts';
import { Controls } from './blocks/controls.ts';
import { Memory, withOwnMemory } from './blocks/memory.ts';
import { checkSampleRate, sanitise } from './blocks/sanitise.ts';
import { Sequencer } from './blocks/sequencer.ts';
import { Repair } from './chain/1-source/repair/repair.ts';
import { Source } from './chain/1-source/source.ts';
import { LONGEST_REFLECTION_MS } from './chain/2-mono-to-stereo/virtual-pair.ts';
import { Trims } from './chain/6-trims/trims.ts';
import { Monitor } from './chain/7-monitor/monitor.ts';
import { Bypass } from './chain/8-bypass/bypass.ts';
import { Ceiling } from './chain/9-limiter/ceiling.ts';
import { lookAheadFramesOf } from './chain/9-limiter/limiter.ts';
import { BedPath } from './chain/bed-path.ts';
import { Changeover } from './chain/changeover.ts';
import { createStages, type Probe } from './chain/stages.ts';
import { inputFor } from './connections.ts';
import { Grid } from './filters/grid.ts';
import { assign } from './formulas/arithmetic.ts';
import type { Kernels } from './kernels/index.ts';
import type { Tapes } from './kernels/tapes.ts';
import { type Layout, SPEAKERS, STEREO } from './layouts.ts';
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
  /** How much more it lags while the limiter is on. */
  readonly lookAheadFrames: number;
  readonly tailFrames: number;
  /** In the order of their layouts. `process` may overwrite the inputs. */
  readonly inputs: Channels;
  readonly outputs: Channels;
  /** In plain units and within range, in the order of the parameter table. Its `latency` is for the host to act on. */
  readonly parameters: Float64Array;
  /** A host may narrow it to the indices from the first parameter that has changed up to the last, to save a search. */
  readonly changedSpan: Float64Array;
  /** See meters/frame.ts. While metering is on, look at it whenever a pass has had its last step. */
  readonly meterFrame: Float32Array;

  private readonly context: Context;
  private readonly sequencer: Sequencer;
  private meteringWanted = false;
  private metering = false;
  private programmeDue = false;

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
    const routing = new Routing(inputFor(layout, inputChannels), layout);
    const clock = new Clock(blockFrames);
    const controls = new Controls(clock, (1000 * blockFrames) / sampleRateHz);
    const grid = new Grid(kernels, sampleRateHz, 2 * blockFrames);
    const memory = new Memory(clock);
    this.context = { ...timing, kernels, tapes, controls, clock, memory, followers: [], routing, sampleRateHz, grid };
    this.blockFrames = blockFrames;
    this.wholeBlocks = timing.wholeBlocks;
    this.slackFrames = timing.slackFrames;
    this.latencyFrames = timing.latencyFrames;
    this.lookAheadFrames = lookAheadFramesOf(sampleRateHz);
    this.tailFrames = tailFramesOf(latency, sampleRateHz);
    const speakers = createChannels(SPEAKERS.length, blockFrames);
    this.inputs = createChannels(inputChannels, blockFrames);
    this.outputs = layout.indices.map((speakerIndex) => speakers[speakerIndex]);
    this.parameters = controls.targets;
    this.changedSpan = controls.changedSpan;
    // The meters have a routing of their own, whose source is what `source-detect` has found.
    const metered = withOwnMemory({ ...this.context, routing: new Routing(routing.input, layout) });
    const meters = new Meters(metered);
    this.meterFrame = meters.frame;
    const steps = this.createSteps(speakers, meters, metered);
    this.sequencer = new Sequencer(this.context, steps);
    this.stepCount = steps.length - 1;
  }

  reset(): void {
    this.context.clock.reset();
    this.context.controls.reset();
    this.context.memory.reset();
  }

  /** It takes hold as the next block starts. */
  setMetering(on: boolean): void {
    this.meteringWanted = on;
    this.context.clock.invalidate();
  }

  /**
   * What follows is a new programme, so the fault detectors forget what they have heard. It takes hold as the next
   * block starts. No sound is cut off, and a correction glides away.
   */
  startProgramme(): void {
    this.programmeDue = true;
  }

  /**
   * Runs a block, or the frames that it has gained since the last call; only those of the outputs are valid.
   * `parameters` is read as a block starts: if it has changed, and after a reset.
   */
  process(parametersChanged: boolean, filledFrames: number = this.blockFrames): void {
    this.begin(parametersChanged, filledFrames);
    this.step(this.stepCount);
  }

  /** The first part of `process`. It is done with the parameters, and with the inputs of a whole block. It spoils the outputs. */
  begin(parametersChanged: boolean, filledFrames: number): void {
    const { controls, clock } = this.context;
    clock.advance(filledFrames);
    if (this.programmeDue && clock.starts) {
      this.programmeDue = false;
      clock.programme++;
    }
    this.sequencer.begin(clock.starts && controls.advance(parametersChanged));
    if (this.wholeBlocks) this.sequencer.advance(1);
  }

  /** The rest, in as many calls as the host likes: goes on until `count` steps are done. */
  step(count: number): void {
    this.sequencer.advance(1 + count);
  }

  /** The chain, in order. With whole blocks, `begin` takes the first step. */
  private createSteps(speakers: Channels, meters: Meters, metered: Context): (() => void)[] {
    const { context, inputs, outputs } = this;
    const { kernels, clock, routing } = context;
    const changeover = new Changeover(context);
    const bypass = new Bypass(context);
    const ceiling = new Ceiling(context);
    // These stages start afresh whenever the routing changes.
    const routed = withOwnMemory(context);
    const reader = new Source(routed, inputs, STEREO);
    const repair = new Repair(routed);
    const probe: Probe = (source, hold) => {
      if (this.metering) meters.takeImage(shownBed?.source ?? source, hold);
    };
    const stages = createStages(routed, probe);
    const bedPath = routing.takesBeds ? new BedPath(routed, inputs, reader.channels, probe) : undefined;
    const trims = new Trims(routed);
    const monitor = new Monitor(routed);

    let shownBed: BedPath | undefined;
    let shownGroup = 0;
    const startBlock = (): void => {
      const rerouted = changeover.advance();
      if (rerouted) routed.memory.reset();
      const found = bedPath?.found ?? routing.source;
      const changed = rerouted || found !== metered.routing.source;
      if (changed) metered.routing.copy(routing, found);
      if (this.meteringWanted && (changed || !this.metering)) metered.memory.reset();
      shownBed = metered.routing.fromBed ? bedPath : undefined;
      shownGroup = routing.bed && bedPath ? bedPath.group : 0;
      this.metering = this.meteringWanted;
    };
    const steps: Step[] = [
      () => {
        if (clock.starts) startBlock();
        sanitise(kernels, inputs);
        const { indices } = routing.layout;
        for (let i = 0; i < indices.length; i++) assign.run(kernels, speakers[indices[i]], 0);
        if (!routing.fromBed) reader.read(changeover.fadeIn);
        bedPath?.read(changeover.fadeIn);
        bypass.take(inputs);
        ceiling.follow();
        if (this.metering) meters.takeInput(inputs, shownGroup);
      },
      (_, source) => {
        repair.process(source);
        if (this.metering) meters.takeSource(shownBed?.source ?? source, repair, ceiling);
      },
      ...(bedPath?.beside(stages.steps) ?? stages.steps),
      () => {
        trims.process(speakers);
        if (this.metering) meters.takeSpeakers(speakers, (shownBed ?? stages).speechShare);
      },
      () => {
        monitor.process(speakers);
        changeover.fadeOutput(outputs);
        bypass.process(outputs);
        ceiling.process(outputs);
        if (this.metering) meters.takeOutput(speakers, ceiling);
      },
    ];
    return steps.map((step) => () => step(speakers, reader.channels));
  }
}
