import { Analyser } from '../../../blocks/analyser.ts';
import { type Channels, type Context, keptPerBlock } from '../../../blocks/context.ts';
import { gainFromDb, limited, powerDb } from '../../../blocks/units.ts';
import type { Grid } from '../../../filters/grid.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { BandPlan } from '../ab-banks.ts';

const THRESHOLD = parameterIndex('spread-threshold');
const RANGE = parameterIndex('spread-range');

/** Decibels of effect for each decibel above the threshold. */
const SLOPE = 0.5;
const ATTACK_MS = 10;
const RELEASE_MS = 150;

/** The edges of the regions of the multiband variant. */
const REGION_EDGES_HZ = [0, 300, 1200, 4800, Infinity];
const REGION_ORDER = 4;

/** Follows the level of bands of the input, and says by how many decibels each should move. */
export class Dynamics {
  private readonly analyser: Analyser;
  private readonly power: Float32Array;
  private readonly work: Float32Array;
  private readonly sum = new Float32Array(1);
  private readonly bandMovesDb: Float64Array;
  private readonly regionMovesDb = new Float64Array(REGION_EDGES_HZ.length - 1);
  /** On the grid of the filters. They add up to 1. */
  private readonly regions: Channels;
  private readonly keptInAttack: number;
  private readonly keptInRelease: number;

  constructor(
    private readonly context: Context,
    filterGrid: Grid,
    mostBands: number,
  ) {
    this.analyser = new Analyser(context, 1);
    this.power = context.grid.create();
    this.work = context.grid.create();
    this.bandMovesDb = new Float64Array(mostBands);
    const crossovers = REGION_EDGES_HZ.slice(1, -1).map((hz) =>
      filterGrid.highPass(filterGrid.create(), hz, REGION_ORDER),
    );
    const above = [filterGrid.ones, ...crossovers, filterGrid.create()];
    this.regions = above.slice(1).map((next, i) => {
      const region = filterGrid.create();
      context.kernels.subtract(region, above[i], next);
      return region;
    });
    this.keptInAttack = keptPerBlock(context, ATTACK_MS);
    this.keptInRelease = keptPerBlock(context, RELEASE_MS);
  }

  reset(): void {
    this.analyser.reset();
    this.bandMovesDb.fill(0);
    this.regionMovesDb.fill(0);
  }

  write(left: Float32Array, right: Float32Array): void {
    const { kernels, clock, blockFrames } = this.context;
    const { analyser, power, work } = this;
    analyser.write(left, right);
    if (!clock.starts) return;
    analyser.analyse();
    const frame = analyser.frames[0];
    frame.left.crossPower(power, frame.left);
    frame.right.crossPower(work, frame.right);
    // On this scale, the bins of a full-scale sine on both sides add up to 1.
    kernels.mix(power, power, blockFrames ** -2, work, blockFrames ** -2);
  }

  /** Lowers the gain of each band's cut. Once in a block. */
  deepen(cuts: Float32Array, plan: BandPlan): void {
    for (let band = 0; band < plan.count; band++) {
      cuts[band] *= this.follow(this.bandMovesDb, band, plan.edgeHz(band), plan.edgeHz(band + 1));
    }
  }

  /** Per bin of the filters: how much of the rear's signal stays there. Once in a block. */
  rearGains(out: Float32Array): void {
    out.fill(0);
    for (let i = 0; i < this.regions.length; i++) {
      const gain = this.follow(this.regionMovesDb, i, REGION_EDGES_HZ[i], REGION_EDGES_HZ[i + 1]);
      this.context.kernels.mix(out, out, 1, this.regions[i], gain);
    }
  }

  /** Moves one entry toward what the level between two frequencies asks for, and gives it as a gain. */
  private follow(movesDb: Float64Array, index: number, lowHz: number, highHz: number): number {
    const { kernels, controls, grid } = this.context;
    const { sum } = this;
    // A band that is narrower than a bin takes the next one.
    const to = grid.binFrom(Math.max(highHz, lowHz + grid.spacingHz));
    kernels.dot(sum, 0, this.power, grid.ones, grid.binFrom(lowHz), to);
    const wantedDb = limited(SLOPE * (powerDb(sum[0]) - controls.values[THRESHOLD]), 0, controls.values[RANGE]);
    const kept = wantedDb > movesDb[index] ? this.keptInAttack : this.keptInRelease;
    movesDb[index] = Math.min(wantedDb + kept * (movesDb[index] - wantedDb), controls.values[RANGE]);
    return gainFromDb(-movesDb[index]);
  }
}
