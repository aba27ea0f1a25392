import type { Frame } from '../../../blocks/analyser.ts';
import type { Context } from '../../../blocks/context.ts';
import type { Arrays } from '../../../formulas/formula.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { type Ambience, ambienceOf } from './ambience.ts';
import { Bands } from './bands.ts';
import { centredShare, edgeOf } from './centre.ts';
import { Covariances } from './covariance.ts';
import { Mixture } from './mixture.ts';
import { type Tuning, tuningFor } from './tuning.ts';

const WIDTH = parameterIndex('centre-width');
const BALANCE = parameterIndex('front-rear-balance');

export type Decisions = Arrays<Ambience & { readonly centred: number }>;

function createDecisions(grid: { create(): Float32Array }): Decisions {
  return { left: grid.create(), right: grid.create(), across: grid.create(), centred: grid.create() };
}

/** Decides, from each block's frames and those before them, what is centred and what is ambience. */
export class Steering {
  readonly perBin: Decisions;

  private readonly tuning: Tuning;
  private readonly bands: Bands;
  private readonly covariances: Covariances;
  private readonly mixture: Mixture;
  private readonly perBand: Decisions;

  constructor(private readonly context: Context) {
    this.tuning = tuningFor(context);
    this.bands = new Bands(context);
    this.covariances = new Covariances(context, this.bands, this.tuning);
    this.mixture = new Mixture(context, this.bands, this.tuning);
    this.perBand = createDecisions(this.bands);
    this.perBin = createDecisions(context.grid);
  }

  follow(frames: readonly Frame[]): void {
    const { kernels, controls } = this.context;
    const { bands, covariances, mixture, perBand, perBin } = this;
    const { quick, slow } = covariances;
    const edge = edgeOf(controls.fraction(WIDTH));
    covariances.follow(frames);
    mixture.follow(covariances, edge);
    centredShare.run(kernels, perBand.centred, quick, slow, mixture.share, edge);
    ambienceOf.run(kernels, perBand, quick, slow, mixture.closeness, controls.fraction(BALANCE), this.tuning);
    bands.toBins(perBin.centred, perBand.centred);
    bands.toBins(perBin.left, perBand.left);
    bands.toBins(perBin.right, perBand.right);
    bands.toBins(perBin.across, perBand.across);
  }
}
