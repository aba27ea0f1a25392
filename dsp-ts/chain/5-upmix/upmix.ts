import type { Channels, Context, Step } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import type { Frame } from '../../blocks/stft.ts';
import { Bed, type Detection } from './bed/bed.ts';
import { Classic } from './classic/classic.ts';
import { withDesigner } from './designer-context.ts';
import { Diffusion } from './diffusion/diffusion.ts';
import { Fronts } from './fronts.ts';
import { Matrix } from './matrix/matrix.ts';
import type { Method } from './method.ts';
import { Natural } from './natural/natural.ts';
import { Space } from './space/space.ts';
import { StereoSpace } from './space/stereo-space.ts';
import { Speech } from './speech/speech.ts';
import { Spread } from './spread/spread.ts';

/** The methods, in the order in which they run. The bed path has only the one for beds. */
function createMethods(
  context: Context,
  fronts: Fronts,
  speech: Speech,
  space: Space,
  detection?: Detection,
): Method[] {
  const designing = withDesigner(context);
  if (detection) return [new Bed(designing, space, detection)];
  return [
    new Classic(designing, fronts),
    new Natural(context, fronts, speech),
    new Matrix(context, fronts, space, speech),
    new Spread(designing),
  ];
}

/** Turns the source into the layout's speakers. They start out silent, but for the LFE. */
export class Upmix extends Part {
  readonly steps: readonly Step[];

  private readonly fronts = new Fronts(this.context);
  private readonly speech = new Speech(this.context);
  private readonly space = new Space(this.context);
  private readonly stereoSpace: StereoSpace | undefined;
  private readonly diffusion = new Diffusion(this.context);
  private readonly methods: readonly Method[];
  /** The STFT frames of this block, if a method has made them. */
  private frames: readonly Frame[] | undefined = undefined;

  /** A cell: the share of the newest block's power that is speech. It is 0 while the model rests. */
  readonly speechShare = this.speech.powerShare;

  /** The bed path gives its `detection`. */
  constructor(context: Context, detection?: Detection) {
    super(context);
    const { fronts, speech } = this;
    this.stereoSpace = detection ? undefined : new StereoSpace(context, this.space);
    this.methods = createMethods(context, fronts, speech, this.space, detection);
    const count = Math.max(...this.methods.map(({ steps }) => steps.length));
    this.steps = [
      (speakers, source) => this.begin(speakers, source),
      () => this.analyse(),
      () => {
        if (speech.on) speech.listen(this.frames);
      },
      ...Array.from(
        { length: count },
        (_, piece): Step =>
          (speakers, source) =>
            this.work(speakers, source, piece, count),
      ),
      (speakers) => {
        if (speech.on) speech.play(speakers, fronts);
      },
      (speakers, source) => this.finishMethods(speakers, source),
      (speakers) => this.diffusion.process(speakers),
      (speakers) => this.placeObjects(speakers),
      (speakers) => this.finish(speakers),
    ];
  }

  private begin(speakers: Channels, source: Channels): void {
    const { fronts, methods } = this;
    if (this.context.routing.fromStereo) fronts.begin(source);
    this.space.follow();
    for (let i = 0; i < methods.length; i++) if (methods[i].applies) methods[i].begin(speakers, source);
    this.speech.begin(source, fronts.centre.steeredShare);
  }

  private analyse(): void {
    const { methods } = this;
    this.frames = undefined;
    for (let i = 0; i < methods.length; i++) if (methods[i].applies) this.frames = methods[i].analyse() ?? this.frames;
  }

  /** Runs one of `count` even shares of each method's steps, however many it has. */
  private work(speakers: Channels, source: Channels, piece: number, count: number): void {
    const { methods } = this;
    for (let i = 0; i < methods.length; i++) {
      const { applies, steps } = methods[i];
      const end = applies ? (((piece + 1) * steps.length) / count) | 0 : 0;
      for (let step = ((piece * steps.length) / count) | 0; step < end; step++) steps[step](speakers, source);
    }
  }

  private finishMethods(speakers: Channels, source: Channels): void {
    const { methods } = this;
    for (let i = 0; i < methods.length; i++) if (methods[i].applies) methods[i].finish(speakers, source);
    if (this.context.routing.upmixesStereo) this.stereoSpace?.process(speakers);
  }

  private placeObjects(speakers: Channels): void {
    const { methods } = this;
    for (let i = 0; i < methods.length; i++) if (methods[i].applies) methods[i].placeObject(speakers);
  }

  private finish(speakers: Channels): void {
    const { fronts, speech } = this;
    if (this.context.routing.upmixesStereo) fronts.finish(speakers);
    if (speech.on) speech.playStem(speakers, fronts);
    fronts.cutCentre(speakers);
  }
}
