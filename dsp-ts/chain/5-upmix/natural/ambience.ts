import { type Channels, type Context, createChannels } from '../../../blocks/context.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import type { Bands } from './bands.ts';
import { type Covariance, SmoothedCovariance } from './covariance.ts';

const BALANCE = parameterIndex('front-rear-balance');

/** Slower than the centre's: a short look at a narrow band finds a direction even in reverberation. */
const TIME_CONSTANT_MS = 40;

/** A band is all ambience once its weaker axis has this share of the stronger one's power. */
const FULLY_DIFFUSE = 0.2;

/** Keeps the direction of a perfectly even band finite. */
const SHORTEST_VECTOR = 1e-6;

/**
 * Finds the sound that has no direction. Each band has a direction vector in the (L, R) plane, the least-squares
 * fit to its samples. What lies across that vector is ambience; so is what lies along it, as far as the band is
 * diffuse. A lone source lies wholly along it, wherever it is panned, and yields none.
 */
export class Ambience {
  /** Per bin: each side's ambience is its own gain times that side, plus `otherSide` times the other. */
  readonly ownSide: Channels;
  readonly otherSide: Float32Array;

  private readonly covariance: SmoothedCovariance;
  /** The direction vector, at twice its angle: (1, 0) is hard left, (0, 1) the centre, (−1, 0) hard right. */
  private readonly x: Float32Array;
  private readonly y: Float32Array;
  /** Its length: 1 for a lone source, 0 for even ambience. */
  private readonly focus: Float32Array;
  /** The share of the sound along it that is not ambience. */
  private readonly direct: Float32Array;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
  ) {
    this.covariance = new SmoothedCovariance(context, bands, TIME_CONSTANT_MS);
    this.x = bands.create();
    this.y = bands.create();
    this.focus = bands.create();
    this.direct = bands.create();
    this.work = bands.create();
    this.ownSide = createChannels(2, context.grid.bins);
    this.otherSide = context.grid.create();
  }

  reset(): void {
    this.covariance.reset();
  }

  follow(frame: Covariance, closenessToCentre: Float32Array): void {
    this.covariance.follow(frame);
    this.findDirection();
    this.findDirectShare(closenessToCentre);
    this.findGains();
  }

  private findDirection(): void {
    const { kernels } = this.context;
    const { covariance, x, y, focus, work: power } = this;
    kernels.add(power, covariance.left, covariance.right);
    kernels.subtract(x, covariance.left, covariance.right);
    kernels.divide(x, x, power);
    kernels.add(y, covariance.cross, covariance.cross);
    kernels.divide(y, y, power);
    // Out-of-phase sound has no place between the front speakers, so it counts as having no direction.
    kernels.clamp(y, y, 0, 1);
    kernels.sumProducts(focus, x, x, y, y);
    kernels.squareRoot(focus, focus);
    kernels.clamp(focus, focus, SHORTEST_VECTOR, 1);
    kernels.divide(x, x, focus);
    kernels.divide(y, y, focus);
  }

  /** The powers of the two axes stand as (1 − focus) to (1 + focus). Centred sound is always direct. */
  private findDirectShare(closenessToCentre: Float32Array): void {
    const { kernels, controls } = this.context;
    const { direct, focus, work } = this;
    const keptInFront = 1 - Math.max(0, controls.fraction(BALANCE));
    kernels.scale(direct, focus, -1, 1);
    kernels.scale(work, focus, 1, 1);
    kernels.divide(direct, direct, work);
    kernels.scale(direct, direct, -keptInFront / FULLY_DIFFUSE, keptInFront);
    kernels.clamp(direct, direct, 0, 1);
    kernels.scale(work, direct, -1, 1);
    kernels.multiplyAdd(direct, work, closenessToCentre, direct);
  }

  /** They are I − direct × P, where P = ½ [1 + x, y; y, 1 − x] projects onto the direction. */
  private findGains(): void {
    const { kernels } = this.context;
    const { direct, y, work } = this;
    kernels.multiply(work, direct, y);
    kernels.scale(work, work, -0.5, 0);
    this.bands.toBins(this.otherSide, work);
    this.findOwnSideGains(this.ownSide[0], 1);
    this.findOwnSideGains(this.ownSide[1], -1);
  }

  private findOwnSideGains(out: Float32Array, sign: 1 | -1): void {
    const { kernels } = this.context;
    const { work } = this;
    kernels.scale(work, this.x, sign, 1);
    kernels.multiply(work, work, this.direct);
    kernels.scale(work, work, -0.5, 1);
    this.bands.toBins(out, work);
  }
}
