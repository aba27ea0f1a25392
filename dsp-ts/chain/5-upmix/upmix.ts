import type { Channels, Context } from '../../blocks/context.ts';
import { FirDesigner } from '../../filters/fir-designer.ts';
import { MONO, SEAT } from '../../layouts.ts';
import { optionIndex, parameterIndex } from '../../settings/parameters.ts';
import { Bed } from './bed/bed.ts';
import { CLASSIC_CROSSOVERS_HZ, Classic } from './classic/classic.ts';
import { Fronts } from './fronts.ts';
import { Natural } from './natural/natural.ts';
import { BankFilters } from './spread/bank-filters.ts';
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
  private readonly fronts: Fronts;
  private readonly natural: Natural;
  private readonly broadband: Classic;
  private readonly perBand: Classic;
  private readonly spread: Spread;
  private readonly bed: Bed;
  private classicRuns = false;
  private classicShare = 0;

  constructor(private readonly context: Context) {
    const designer = new FirDesigner(context, BLOCKS_PER_DESIGN, TAPERED_SHARE);
    const banks = new BankFilters(context, designer);
    this.fronts = new Fronts(context);
    this.natural = new Natural(context, this.fronts);
    this.broadband = new Classic(context, designer, []);
    this.perBand = new Classic(context, designer, CLASSIC_CROSSOVERS_HZ);
    this.spread = new Spread(context, designer, banks);
    this.bed = new Bed(context, designer, banks);
  }

  reset(): void {
    if (this.context.routing.fromBed) this.bed.reset();
    this.fronts.reset();
    this.natural.reset();
    this.broadband.reset();
    this.perBand.reset();
    this.spread.reset();
  }

  process(speakers: Channels, source: Channels): void {
    const { routing } = this.context;
    if (routing.fromBed) this.bed.process(speakers, source);
    else if (routing.room === MONO) this.playClassic(speakers, source, true);
    else this.upmixStereo(speakers, source);
  }

  /** The classic centre has no surrounds of its own, so it stands in for the centre of the natural method. */
  private upmixStereo(speakers: Channels, source: Channels): void {
    const { clock, controls, routing } = this.context;
    const method = controls.values[METHOD];
    this.fronts.begin(source);
    if (clock.adjusts || this.classicRuns) {
      this.playClassic(speakers, source, method === CLASSIC && routing.room.has[SEAT.C]);
      this.classicShare = Math.min(1, this.broadband.gate.fade.to + this.perBand.gate.fade.to);
    }
    this.natural.process(speakers, source, method !== SPREAD, 1 - this.classicShare);
    this.spread.process(speakers, source, method === SPREAD);
    this.fronts.finish(speakers);
  }

  private playClassic(speakers: Channels, source: Channels, on: boolean): void {
    const perBand = this.context.controls.values[PER_BAND] > 0;
    const broadbandRuns = this.broadband.process(speakers, source, on && !perBand);
    this.classicRuns = this.perBand.process(speakers, source, on && perBand) || broadbandRuns;
  }
}
