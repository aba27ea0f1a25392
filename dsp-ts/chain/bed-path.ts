import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import type { Ramp } from '../blocks/ramp.ts';
import { layoutWithin } from '../detection/channel-groups.ts';
import { assign, plus } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { type Layout, SPEAKERS } from '../layouts.ts';
import { Routing } from '../routing.ts';
import { Detector } from './1-source/detector.ts';
import { Source } from './1-source/source.ts';
import { createStages, type Stages } from './stages.ts';

const divided = formula((sample: number, share: number): readonly number[] => [sample * (1 - share), sample * share]);

/**
 * With `source-detect`, a bed runs through a second set of the stages, beside the upmix of stereo, and the two results
 * are added. L and R crossfade between the paths ahead of every filter, so each path rings out by itself. The other
 * channels always take this one.
 */
export class BedPath {
  /** By speaker index, as it comes in. */
  readonly source: Channels;
  readonly speechShare: Float32Array;

  private readonly context: Context;
  private readonly reader: Source;
  private readonly detector: Detector;
  private readonly stages: Stages;
  private readonly speakers: Channels;
  /** For each side: its channel in the stereo source, and in the bed. */
  private readonly sides: readonly Channels[];

  constructor(
    private readonly outer: Context,
    inputs: Channels,
    stereo: Channels,
  ) {
    const context = { ...outer, routing: new Routing(outer.routing.input, outer.routing.bus) };
    this.context = context;
    this.reader = new Source(context, inputs);
    this.detector = new Detector(context);
    this.stages = createStages(context, { detected: this.detector.shares });
    this.speakers = createChannels(SPEAKERS.length, context.blockFrames);
    this.source = this.reader.channels;
    this.speechShare = this.stages.speechShare;
    this.sides = [0, 1].map((side) => [stereo[side], this.source[side]]);
  }

  /** The outermost channel group that carries sound. */
  get group(): number {
    return this.detector.state.group;
  }

  /** What the input is found to carry. */
  get found(): Layout {
    const { bed, source } = this.outer.routing;
    return bed ? layoutWithin(bed, this.group) : source;
  }

  /** Takes the bed from the inputs, and its share of L and R from the stereo source. */
  read(fade: Ramp): void {
    const { kernels, routing } = this.outer;
    if (!routing.bed) return;
    this.context.routing.copy(routing, routing.bed);
    this.reader.read(fade);
    this.detector.take(this.source);
    for (let side = 0; side < 2; side++)
      divided.run(kernels, this.sides[side], this.source[side], this.detector.shares[1]);
  }

  addTo(outputs: Channels): void {
    if (!this.outer.routing.bed) return;
    const { kernels, routing } = this.context;
    const { source, speakers } = this;
    const { steps } = this.stages;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++) assign.run(kernels, speakers[indices[i]], 0);
    for (let i = 0; i < steps.length; i++) steps[i](speakers, source);
    for (let i = 0; i < indices.length; i++)
      plus.run(kernels, outputs[indices[i]], outputs[indices[i]], speakers[indices[i]]);
  }
}
