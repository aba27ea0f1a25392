import type { Context } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import type { Frame } from '../../../blocks/stft.ts';
import type { Arrays } from '../../../formulas/formula.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Separator } from '../speech/separator.ts';
import { type Ambience, ambienceOf } from './ambience.ts';
import { AmbienceFocus } from './ambience-focus.ts';
import { centredShare, edgeOf } from './centre.ts';
import { Covariances } from './covariance.ts';
import { Mixture } from './mixture.ts';
import { SkewGuard } from './skew-guard.ts';
import { tuningFor } from './tuning.ts';
import { UnderSpeech } from './under-speech.ts';

const WIDTH = parameterIndex('centre-width');
const BALANCE = parameterIndex('front-rear-balance');

export type Decisions = Arrays<Ambience & { readonly centred: number }>;

function createDecisions(grid: { create(): Float32Array }): Decisions {
  return { left: grid.create(), right: grid.create(), across: grid.create(), centred: grid.create() };
}

/** Decides, from each block's frames and those before them, what is centred and what is ambience. */
export class Steering extends Part {
  readonly perBin = createDecisions(this.context.grid);

  private readonly tuning = tuningFor(this.context);
  private readonly covariances = new Covariances(this.context);
  private readonly mixture = new Mixture(this.context);
  private readonly perBand = createDecisions(this.covariances.bands);
  readonly ambienceFocus: AmbienceFocus;
  readonly skewGuard = new SkewGuard(this.context, this.covariances, this.perBand);
  readonly underSpeech = new UnderSpeech(this.context, this.covariances, this.perBand);
  private readonly edge = new Float32Array(1);
  private readonly balance = new Float32Array(1);
  private readonly follower = new Follower(this.context, [WIDTH, BALANCE], () => {
    this.edge[0] = edgeOf(this.context.controls.fraction(WIDTH));
    this.balance[0] = this.context.controls.fraction(BALANCE);
  });

  /** `frames` are those that `follow` will get. */
  constructor(context: Context, frames: readonly Frame[]) {
    super(context);
    this.ambienceFocus = new AmbienceFocus(context, this.covariances, frames);
  }

  follow(frames: readonly Frame[], separator: Separator): void {
    const { kernels } = this.context;
    const { covariances, mixture, perBand, perBin, edge } = this;
    const { quick, slow, bands } = covariances;
    this.follower.follow();
    covariances.follow(frames);
    mixture.follow(quick, slow, edge);
    centredShare.run(kernels, perBand.centred, quick, slow, mixture.share, edge);
    ambienceOf.run(kernels, perBand, quick, slow, mixture.closeness, this.balance, this.tuning);
    this.ambienceFocus.apply(perBand);
    this.underSpeech.follow(separator);
    this.skewGuard.follow(frames);
    bands.toBins(perBin.centred, perBand.centred);
    bands.toBins(perBin.left, perBand.left);
    bands.toBins(perBin.right, perBand.right);
    bands.toBins(perBin.across, perBand.across);
  }
}
