import { type Channels, type Context, createChannels, type Step } from '../blocks/context.ts';
import type { Ramp } from '../blocks/ramp.ts';
import { layoutWithin } from '../detection/channel-groups.ts';
import { assign, plus } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { type Layout, SPEAKERS } from '../layouts.ts';
import { Routing } from '../routing.ts';
import { Detector } from './1-source/detector.ts';
import { Source } from './1-source/source.ts';
import { createStages, type Probe, type Stages } from './stages.ts';

const divided = formula((sample: number, share: number): readonly number[] => [sample * (1 - share), sample * share]);

/**
 * A bed runs through a set of the stages of its own. With `source-detect` it does so beside the upmix of stereo, and the
 * two results are added. L and R then crossfade between the paths ahead of every filter, so each path rings out by
 * itself. The other channels always take this one.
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
    probe: Probe,
  ) {
    const context = { ...outer, routing: new Routing(outer.routing.input, outer.routing.bus) };
    this.context = context;
    this.reader = new Source(context, inputs, context.routing.input);
    this.detector = new Detector(context);
    this.stages = createStages(
      context,
      (source, hold) => {
        if (!outer.routing.bed) probe(source, hold);
      },
      () => (outer.routing.bed ? this.detector.shares : undefined),
    );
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

  /** Takes the bed from the inputs and, with `source-detect`, its share of L and R from the stereo source. */
  read(fade: Ramp): void {
    const { kernels, routing } = this.outer;
    if (!routing.bed && !routing.fromBed) return;
    this.context.routing.copy(routing, routing.bed ?? routing.source);
    this.reader.read(fade);
    if (!routing.bed) return;
    this.detector.take(this.source);
    for (let side = 0; side < 2; side++)
      divided.run(kernels, this.sides[side], this.source[side], this.detector.shares[1]);
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++) assign.run(kernels, this.speakers[indices[i]], 0);
  }

  /** The steps for stereo, which are no fewer, each with one of the bed's. A path without a source rests. */
  beside(stereoSteps: readonly Step[]): Step[] {
    const { routing } = this.outer;
    const bedSteps = this.stages.steps;
    const paired = stereoSteps.map(
      (step, i): Step =>
        (speakers, stereo) => {
          if (!routing.fromBed) step(speakers, stereo);
          if (i >= bedSteps.length) return;
          if (routing.fromBed) bedSteps[i](speakers, this.source);
          else if (routing.bed) bedSteps[i](this.speakers, this.source);
        },
    );
    return [...paired, (speakers) => this.addTo(speakers)];
  }

  private addTo(outputs: Channels): void {
    const { kernels, routing } = this.outer;
    if (!routing.bed) return;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++)
      plus.run(kernels, outputs[indices[i]], outputs[indices[i]], this.speakers[indices[i]]);
  }
}
