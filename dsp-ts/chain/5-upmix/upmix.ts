import type { Channels, Step } from '../../blocks/context.ts';
import { Part } from '../../blocks/part.ts';
import { MONO, SPEAKER } from '../../layouts.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { Bed } from './bed/bed.ts';
import { CLASSIC_CROSSOVERS_HZ, Classic } from './classic/classic.ts';
import { withDesigner } from './designer-context.ts';
import { Diffusion } from './diffusion/diffusion.ts';
import { Fronts } from './fronts.ts';
import { BedShift } from './matrix/bed-shift.ts';
import { Matrix } from './matrix/matrix.ts';
import { Natural } from './natural/natural.ts';
import { Speech } from './speech/speech.ts';
import { Spread } from './spread/spread.ts';

const METHOD = parameterIndex('method');
const CLASSIC = optionIndex('method', 'classic');
const SPREAD = optionIndex('method', 'spread');
const PER_BAND = parameterIndex('classic-bands');

/** Turns the source into the layout's speakers, by the chosen method. They start out silent, but for the LFE. */
export class Upmix extends Part {
  private readonly inner = withDesigner(this.context);
  private readonly fronts = new Fronts(this.context);
  private readonly speech = new Speech(this.context);
  private readonly natural = new Natural(this.context, this.fronts, this.speech);
  private readonly broadband = new Classic(this.inner, []);
  private readonly perBand = new Classic(this.inner, CLASSIC_CROSSOVERS_HZ);
  private readonly spread = new Spread(this.inner);
  private readonly takesBeds = this.context.routing.takesBeds;
  private readonly bed = this.takesBeds ? new Bed(this.inner) : undefined;
  private readonly bedShift = this.takesBeds && this.context.wholeBlocks ? new BedShift(this.inner) : undefined;
  private readonly matrix = new Matrix(this.context, this.fronts.target);
  private readonly diffusion = new Diffusion(this.context);

  /** A cell: the share of the newest block's power that is speech. It is 0 while the model rests. */
  readonly speechShare = this.speech.powerShare;

  readonly steps: readonly Step[] = [
    (speakers, source) => {
      if (this.context.routing.fromBed) this.bed?.process(speakers, source);
      else if (!this.decodes) this.playClassic(speakers, source);
      this.bedShift?.process(speakers, source);
    },
    (_, source) => {
      // The classic centre has no surrounds of its own, so it stands in for the centre of the natural method.
      const frontShare = 1 - Math.min(1, this.broadband.gate.fade.to + this.perBand.gate.fade.to);
      const natural = this.context.controls.values[METHOD] !== SPREAD;
      this.speech.begin(source, frontShare);
      if (!this.fromStereo) return;
      this.fronts.begin(source);
      if (this.decodes) this.matrix.begin(source);
      else this.natural.begin(source, natural, frontShare);
    },
    () => {
      const frames = this.decodes ? this.matrix.analyse() : this.natural.analyse();
      if (this.speech.on) this.speech.listen(frames);
    },
    ...this.natural.steps.map(
      (step, i): Step =>
        (speakers, source) =>
          (this.decodes ? this.matrix.steps[i] : step)?.(speakers, source),
    ),
    (speakers) => {
      if (this.speech.on) this.speech.play(speakers, this.fronts.target);
    },
    (speakers, source) => {
      if (this.fromStereo && !this.decodes) {
        this.spread.process(speakers, source, this.context.controls.values[METHOD] === SPREAD);
        this.diffusion.process(speakers);
        this.spread.placeObject(speakers);
        this.fronts.finish(speakers);
      } else {
        if (this.decodes) this.matrix.finish(speakers);
        this.diffusion.process(speakers);
      }
      if (this.speech.on) this.speech.playSolo(speakers, this.fronts);
    },
  ];

  /** A bed and a mono layout need only the first step, and the speech. */
  private get fromStereo(): boolean {
    return !this.context.routing.fromBed && this.context.routing.layout !== MONO;
  }

  private get decodes(): boolean {
    return this.context.routing.matrix.decodes;
  }

  private playClassic(speakers: Channels, source: Channels): void {
    const { controls, routing } = this.context;
    const on = routing.layout === MONO || (controls.values[METHOD] === CLASSIC && routing.layout.has[SPEAKER.C]);
    const perBand = controls.values[PER_BAND] > 0;
    this.broadband.process(speakers, source, on && !perBand);
    this.perBand.process(speakers, source, on && perBand);
  }
}
