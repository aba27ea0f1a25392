import { type Context, framesOf, keptPerBlock } from '../../../blocks/context.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';

const ESTIMATOR = parameterIndex('classic-estimator');
const TIME = parameterIndex('classic-time');
const LEAST_SQUARES = optionIndex('classic-estimator', 'least-squares');
const SLIDING = optionIndex('classic-estimator', 'sliding');

/** A shorter vector is silence, and the direction stays as it was. */
const SHORTEST_VECTOR = 1e-24;

/** A source exactly across the vector would never turn it. So the sign is tested against a vector this far off. */
const TILT_RADIANS = 1e-3;

/** Turns any sample that isn't silent into ±1 or more. */
const SIGN_GAIN = 1e30;

/** How much the last choice between a vector and its opposite counts toward the next. */
const HYSTERESIS = 0.2;

/** The direction of the strongest source of one band in the (L, R) plane, by one of three estimators. */
export class Direction {
  /** Its unit vector. */
  left = 0;
  right = 0;
  /** Leaky averages of L², R² and LR. */
  leftPower = 0;
  rightPower = 0;
  crossPower = 0;

  /** The estimator's own unit vector, which may point the opposite way. */
  private x = 0;
  private y = 0;
  /** The signed sums of the samples: integrated with a leak, and for each recent block. */
  private leakyX = 0;
  private leakyY = 0;
  private readonly recentX: Float64Array;
  private readonly recentY: Float64Array;
  private newest = 0;
  private readonly sums = new Float32Array(3);
  private readonly signs: Float32Array;

  constructor(private readonly context: Context) {
    this.recentX = new Float64Array(this.windowBlocks(PARAMETERS[TIME].max));
    this.recentY = this.recentX.slice();
    this.signs = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.left = this.right = this.x = this.y = Math.SQRT1_2;
    this.leftPower = this.rightPower = this.crossPower = this.leakyX = this.leakyY = 0;
    this.recentX.fill(0);
    this.recentY.fill(0);
  }

  /** Takes the next complete block. */
  follow(left: Float32Array, right: Float32Array): void {
    const { values } = this.context.controls;
    const kept = keptPerBlock(this.context, values[TIME]);
    this.measurePowers(left, right, kept);
    if (values[ESTIMATOR] === LEAST_SQUARES) {
      this.fitLine();
    } else {
      this.addSignedSamples(left, right, kept);
      if (values[ESTIMATOR] === SLIDING) this.sumWindow(this.windowBlocks(values[TIME]));
      else this.pointAlong(this.leakyX, this.leakyY);
    }
    this.orient();
  }

  private windowBlocks(milliseconds: number): number {
    return Math.max(1, Math.round(framesOf(this.context, milliseconds) / this.context.blockFrames));
  }

  private measurePowers(left: Float32Array, right: Float32Array, kept: number): void {
    const { kernels } = this.context;
    const { sums } = this;
    kernels.dot(sums, 0, left, left, 0, left.length);
    kernels.dot(sums, 1, right, right, 0, left.length);
    kernels.dot(sums, 2, left, right, 0, left.length);
    this.leftPower = kept * this.leftPower + sums[0];
    this.rightPower = kept * this.rightPower + sums[1];
    this.crossPower = kept * this.crossPower + sums[2];
  }

  /** The line through the origin with the least squared distance from the samples. */
  private fitLine(): void {
    if (this.leftPower + this.rightPower < SHORTEST_VECTOR) return;
    const radians = Math.atan2(2 * this.crossPower, this.leftPower - this.rightPower) / 2;
    this.pointAlong(Math.cos(radians), Math.sin(radians));
  }

  /** Each sample counts with the sign of its inner product with the vector, so that none cancels another. */
  private addSignedSamples(left: Float32Array, right: Float32Array, kept: number): void {
    const { kernels } = this.context;
    const { signs, sums, x, y } = this;
    kernels.mix(signs, left, x + TILT_RADIANS * y, right, y - TILT_RADIANS * x);
    kernels.scale(signs, signs, SIGN_GAIN, 0);
    kernels.clamp(signs, signs, -1, 1);
    kernels.dot(sums, 0, signs, left, 0, left.length);
    kernels.dot(sums, 1, signs, right, 0, left.length);
    this.leakyX = kept * this.leakyX + sums[0];
    this.leakyY = kept * this.leakyY + sums[1];
    this.newest = (this.newest + 1) % this.recentX.length;
    this.recentX[this.newest] = sums[0];
    this.recentY[this.newest] = sums[1];
  }

  private sumWindow(blocks: number): void {
    const { recentX, recentY } = this;
    let x = 0;
    let y = 0;
    for (let age = 0; age < blocks; age++) {
      const at = (this.newest - age + recentX.length) % recentX.length;
      x += recentX[at];
      y += recentY[at];
    }
    this.pointAlong(x, y);
  }

  private pointAlong(x: number, y: number): void {
    const length = Math.hypot(x, y);
    if (length < SHORTEST_VECTOR) return;
    this.x = x / length;
    this.y = y / length;
  }

  /**
   * A vector and its opposite fit equally well. The choice keeps C in phase with in-phase sources, and with L for
   * L = −R. It flips only around an out-of-phase source that is 6 dB to the right, where few lie.
   */
  private orient(): void {
    const { x, y } = this;
    const lean = (2 * x + y) / Math.sqrt(5) + HYSTERESIS * (x * this.left + y * this.right);
    this.left = lean < 0 ? -x : x;
    this.right = lean < 0 ? -y : y;
  }
}
