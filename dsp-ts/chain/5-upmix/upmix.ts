import type { Channels, Context, Step } from '../../blocks/context.ts';
import { FirDesigner } from '../../filters/fir-designer.ts';
import { MONO, SEAT } from '../../layouts.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { Bed } from './bed/bed.ts';
import { CLASSIC_CROSSOVERS_HZ, Classic } from './classic/classic.ts';
import { Fronts } from './fronts.ts';
import { Natural } from './natural/natural.ts';
import { Spread } from './spread/spread.ts';

const METHOD = parameterIndex('method');
const CLASSIC = optionIndex('method', 'classic');
const SPREAD = optionIndex('method', 'spread');
const PER_BAND = parameterIndex('classic-bands');

/** Filters are designed on a frame of this many blocks: twice their length, so that their tails don't wrap around. */
const BLOCKS_PER_DESIGN = 4;

/** The outer share of each filter that fades out. More would blur the lowest A/B bands in 5 ms. */
const TAPERED_SHARE = 0.25;

/** Turns the source into the room's speakers, by the chosen method. They start out silent, but for the LFE. */
export class Upmix {
  readonly steps: readonly Step[];

  private readonly fronts: Fronts;
  private readonly natural: Natural;
  private readonly broadband: Classic;
  private readonly perBand: Classic;
  private readonly spread: Spread;
  private readonly bed: Bed;
  private fromStereo = false;
  private classicRuns = false;
  private classicShare = 0;

  constructor(private readonly context: Context) {
    const designer = new FirDesigner(context, BLOCKS_PER_DESIGN, TAPERED_SHARE);
    this.fronts = new Fronts(context);
    this.natural = new Natural(context, this.fronts);
    this.broadband = new Classic(context, designer, []);
    this.perBand = new Classic(context, designer, CLASSIC_CROSSOVERS_HZ);
    this.spread = new Spread(context, designer);
    this.bed = new Bed(context, designer);
    const { values } = context.controls;
    this.steps = [
      (speakers, source) => this.begin(speakers, source),
      (_, source) => {
        if (this.fromStereo) this.natural.begin(source, values[METHOD] !== SPREAD, 1 - this.classicShare);
      },
      ...this.natural.steps,
      (speakers, source) => {
        if (!this.fromStereo) return;
        this.spread.process(speakers, source, values[METHOD] === SPREAD);
        this.fronts.finish(speakers);
      },
    ];
  }

  /** A bed and a mono room need no further step. */
  private begin(speakers: Channels, source: Channels): void {
    const { routing } = this.context;
    this.fromStereo = !routing.fromBed && routing.room !== MONO;
    if (routing.fromBed) this.bed.process(speakers, source);
    else if (this.fromStereo) this.beginStereo(speakers, source);
    else this.playClassic(speakers, source, true);
  }

  /** The classic centre has no surrounds of its own, so it stands in for the centre of the natural method. */
  private beginStereo(speakers: Channels, source: Channels): void {
    const { clock, controls, routing } = this.context;
    this.fronts.begin(source);
    if (!clock.starts && !this.classicRuns) return;
    this.playClassic(speakers, source, controls.values[METHOD] === CLASSIC && routing.room.has[SEAT.C]);
    this.classicShare = Math.min(1, this.broadband.gate.fade.to + this.perBand.gate.fade.to);
  }

  private playClassic(speakers: Channels, source: Channels, on: boolean): void {
    const perBand = this.context.controls.values[PER_BAND] > 0;
    const broadbandRuns = this.broadband.process(speakers, source, on && !perBand);
    this.classicRuns = this.perBand.process(speakers, source, on && perBand) || broadbandRuns;
  }
}
