import type { Context } from '../../../blocks/context.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Bands } from './bands.ts';
import { type Covariance, SmoothedCovariance } from './covariance.ts';

const WIDTH = parameterIndex('centre-width');

/** Short enough to follow syllables. */
const TIME_CONSTANT_MS = 20;

/**
 * Finds the centred sound. A band's side-to-mid power ratio is tan² of a lone source's angle from the centre, and
 * it rises as L and R lose coherence, so one figure tells both how central and how coherent the band is.
 */
export class Centre {
  /** Per band: 1 for centred sound, falling to 0 outside `centre-width`. */
  readonly closeness: Float32Array;
  /** Per bin: the share of the mid signal, (L + R) / 2, that is centred. */
  readonly share: Float32Array;

  private readonly covariance: SmoothedCovariance;
  private readonly ones: Float32Array;
  private readonly mid: Float32Array;
  private readonly ratio: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
  ) {
    this.covariance = new SmoothedCovariance(context, bands, TIME_CONSTANT_MS);
    this.closeness = bands.create();
    this.ones = bands.create().fill(1);
    this.mid = bands.create();
    this.ratio = bands.create();
    this.share = context.grid.create();
  }

  reset(): void {
    this.covariance.reset();
  }

  follow(frame: Covariance): void {
    this.covariance.follow(frame);
    this.measureSideToMid();
    this.measureCloseness();
    this.measureShare();
  }

  /** Gains on L + R that give C its `amount` of the centred sound. At 1, L = R = x gives √2 x. */
  extraction(out: Float32Array, amount: number): void {
    this.context.kernels.scale(out, this.share, amount * Math.SQRT1_2, 0);
  }

  /** Gains on L + R: what to add to each front to keep the power of the mid signal, once C has its part. */
  powerComplement(out: Float32Array, amount: number): void {
    const { kernels } = this.context;
    kernels.multiply(out, this.share, this.share);
    kernels.scale(out, out, -amount * amount, 1);
    kernels.squareRoot(out, out);
    kernels.scale(out, out, 0.5, -0.5);
  }

  /** The ratio stops at 1, where a source is hard left or right, or L and R are unrelated. */
  private measureSideToMid(): void {
    const { kernels } = this.context;
    const { covariance, mid, ratio } = this;
    kernels.add(ratio, covariance.left, covariance.right);
    kernels.mix(mid, ratio, 1, covariance.cross, 2);
    kernels.mix(ratio, ratio, 1, covariance.cross, -2);
    kernels.maximum(mid, mid, ratio);
    kernels.divide(ratio, ratio, mid);
  }

  /** 1 / (1 + (ratio / edge)²). A softer knee splits more sound between C and the fronts, which costs loudness. */
  private measureCloseness(): void {
    const { kernels, controls } = this.context;
    const edge = Math.tan((controls.fraction(WIDTH) * Math.PI) / 4) ** 2;
    kernels.multiply(this.closeness, this.ratio, this.ratio);
    kernels.scale(this.closeness, this.closeness, 1 / (edge * edge), 1);
    kernels.divide(this.closeness, this.ones, this.closeness);
  }

  /** 1 − √ratio of the mid signal is all that the weaker side holds: taking more would invert that side. */
  private measureShare(): void {
    const { kernels } = this.context;
    const { ratio } = this;
    kernels.squareRoot(ratio, ratio);
    kernels.subtract(ratio, this.ones, ratio);
    kernels.multiply(ratio, ratio, this.closeness);
    this.bands.toBins(this.share, ratio);
  }
}
