import { type Channels, type Context, createChannels, keptPerBlock } from '../../blocks/context.ts';
import { limited } from '../../blocks/units.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const LAMBDA = parameterIndex('room-lambda');
const RHO = parameterIndex('room-rho');
const HOLD = parameterIndex('room-hold');
const TARGET = parameterIndex('room-correlation');
const TIME = parameterIndex('room-hold-time');

/** The correlation is averaged over this share of the settling time. With more, the steering overshoots. */
const AVERAGED_SHARE = 0.15;

/** Steps are in proportion to λ plus this, so that λ can reach 0, and leave it. */
const SMALL_LAMBDA = 0.03;

/** A step counts by the recent power against the usual one, up to this. So λ rests in a quiet passage. */
const HEAVIEST_STEP = 2;

/** −100 dBFS. */
const SILENT_POWER = 1e-10;

/** Gives the room its λ and ρ: those of the controls, or steered in their ratio toward a target correlation. */
export class CorrelationHold {
  lambda = 0;
  rho = 0;
  /** The pair's, lately. Only while it steers. */
  correlation = 1;

  private steers = false;
  /** The larger of the steered λ and ρ. */
  private level = 0;
  /** The block so far. Summed in parts, its powers would depend on how the host cuts it. */
  private readonly pair: Channels;
  /** L², R² and LR: of one block, and as leaky sums. */
  private readonly sums = new Float32Array(3);
  private readonly recent = new Float64Array(3);
  private usualPower = 0;

  constructor(private readonly context: Context) {
    this.pair = createChannels(2, context.blockFrames);
  }

  reset(): void {
    this.steers = false;
    this.lambda = this.rho = 0;
    this.correlation = 1;
  }

  /** Call it as each block of the room starts. */
  decide(): void {
    const { values } = this.context.controls;
    const larger = Math.max(values[LAMBDA], values[RHO]);
    if (!this.steers) {
      this.level = larger;
      this.correlation = 1;
      this.recent.fill(0);
      this.usualPower = 0;
    }
    this.steers = values[HOLD] > 0;
    const change = values[HOLD] * (this.level - larger);
    this.lambda = values[LAMBDA] + (larger > 0 ? (change * values[LAMBDA]) / larger : change);
    this.rho = values[RHO] + (larger > 0 ? (change * values[RHO]) / larger : change);
  }

  listen(left: Float32Array, right: Float32Array): void {
    if (!this.steers) return;
    const { kernels, clock, blockFrames } = this.context;
    const { pair, sums } = this;
    kernels.copy(pair[0], clock.span[0], left, clock.span[0], clock.span[1] - clock.span[0]);
    kernels.copy(pair[1], clock.span[0], right, clock.span[0], clock.span[1] - clock.span[0]);
    if (clock.span[1] < blockFrames) return;
    kernels.dot(sums, 0, pair[0], pair[0], 0, blockFrames);
    kernels.dot(sums, 1, pair[1], pair[1], 0, blockFrames);
    kernels.dot(sums, 2, pair[0], pair[1], 0, blockFrames);
    if (Math.min(sums[0], sums[1]) > SILENT_POWER * blockFrames) this.steer();
  }

  private steer(): void {
    const { context, sums, recent } = this;
    const { values } = context.controls;
    const kept = keptPerBlock(context, AVERAGED_SHARE * values[TIME]);
    for (let i = 0; i < recent.length; i++) recent[i] = kept * recent[i] + (1 - kept) * sums[i];
    this.correlation = limited(recent[2] / Math.sqrt(recent[0] * recent[1]), -1, 1);
    const pace = 1 - keptPerBlock(context, values[TIME]);
    this.usualPower += pace * (sums[0] + sums[1] - this.usualPower);
    // Near the target, this is the share of itself that λ is short by.
    const error = limited((this.correlation - values[TARGET]) / (1 - values[TARGET] ** 2), -1, 1);
    const step = pace * error * Math.min((recent[0] + recent[1]) / this.usualPower, HEAVIEST_STEP);
    this.level = limited(this.level + step * (this.level + SMALL_LAMBDA), 0, 1);
  }
}
