import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import type { Ramp } from '../blocks/ramp.ts';
import { layoutWithin } from '../detection/channel-groups.ts';
import { assign, plus } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { type Layout, SPEAKERS } from '../layouts.ts';
import { Routing } from '../routing.ts';
import { Detector } from './1-source/detector.ts';
import { Source } from './1-source/source.ts';
import { MonoToStereo } from './2-mono-to-stereo/mono-to-stereo.ts';
import { Widener } from './3-widener/widener.ts';
import { Bass } from './4-bass/bass.ts';
import { Bed } from './5-upmix/bed/bed.ts';
import { withDesigner } from './5-upmix/designer-context.ts';
import { Diffusion } from './5-upmix/diffusion/diffusion.ts';
import { Fronts } from './5-upmix/fronts.ts';
import { BedShift } from './5-upmix/matrix/bed-shift.ts';
import { Speech } from './5-upmix/speech/speech.ts';

const divided = formula((sample: number, share: number): readonly number[] => [sample * (1 - share), sample * share]);

/**
 * With `source-detect`, a bed has this way of its own beside the upmix of stereo, and the two are added. Only L and R
 * move between them, ahead of every filter, so each rings out by itself. The other channels always pass.
 */
export class BedPath {
  /** By speaker index, as it comes in. */
  readonly source: Channels;
  readonly speechShare: Float32Array;

  private readonly context: Context;
  private readonly picker: Source;
  private readonly detector: Detector;
  private readonly monoToStereo: MonoToStereo;
  private readonly widener: Widener;
  private readonly bass: Bass;
  private readonly bed: Bed;
  private readonly bedShift: BedShift;
  private readonly diffusion: Diffusion;
  private readonly fronts: Fronts;
  private readonly speech: Speech;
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
    this.picker = new Source(context, inputs);
    this.detector = new Detector(context);
    this.monoToStereo = new MonoToStereo(context);
    this.widener = new Widener(context);
    this.bass = new Bass(context);
    const designing = withDesigner(context);
    this.bed = new Bed(designing);
    this.bedShift = new BedShift(designing);
    this.diffusion = new Diffusion(context);
    this.fronts = new Fronts(context);
    this.speech = new Speech(context);
    this.speakers = createChannels(SPEAKERS.length, context.blockFrames);
    this.source = this.picker.channels;
    this.speechShare = this.speech.powerShare;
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
    this.picker.read(fade);
    this.detector.take(this.source);
    for (let side = 0; side < 2; side++)
      divided.run(kernels, this.sides[side], this.source[side], this.detector.shares[1]);
  }

  addTo(outputs: Channels): void {
    if (!this.outer.routing.bed) return;
    const { kernels, routing } = this.context;
    const { source, speakers, speech } = this;
    const { indices } = routing.layout;
    for (let i = 0; i < indices.length; i++) assign.run(kernels, speakers[indices[i]], 0);
    this.monoToStereo.process(source);
    this.widener.process(source);
    this.monoToStereo.listen();
    this.bass.process(speakers, source);
    this.bed.process(speakers, source, this.detector.shares);
    this.bedShift.process(speakers, source);
    this.diffusion.process(speakers);
    speech.begin(source, 1);
    if (speech.on) {
      speech.listen(undefined);
      speech.play(speakers, this.fronts.target);
      speech.playSolo(speakers, this.fronts);
    }
    for (let i = 0; i < indices.length; i++)
      plus.run(kernels, outputs[indices[i]], outputs[indices[i]], speakers[indices[i]]);
  }
}
