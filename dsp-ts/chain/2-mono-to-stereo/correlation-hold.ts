import { type Fields, fieldsOf } from '../../blocks/cells.ts';
import { type Channels, type Context, createChannels, keptPerBlock } from '../../blocks/context.ts';
import { clamp } from '../../blocks/units.ts';
import { assign } from '../../formulas/arithmetic.ts';
import { formula } from '../../formulas/formula.ts';
import { leakyPowers, POWERS, type Powers, sumOfPowers } from '../../formulas/pair.ts';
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

export interface Strengths {
  readonly lambda: number;
  readonly rho: number;
}

interface Steering {
  /** The larger of the steered λ and ρ. */
  readonly level: number;
  /** The recent correlation of L and R. */
  readonly correlation: number;
  readonly usualPower: number;
}

const isSilent = (block: Powers, frames: number): boolean => Math.min(block.left, block.right) <= SILENT_POWER * frames;

const averaged = formula((recent: Powers, block: Powers, frames: number, share: number) => {
  const weight = isSilent(block, frames) ? 0 : share;
  return leakyPowers(recent, 1 - weight, block, weight);
});

const steered = formula(
  (was: Steering, recent: Powers, block: Powers, frames: number, pace: number, target: number): Steering => {
    const correlation = clamp(recent.cross / (Math.sqrt(recent.left) * Math.sqrt(recent.right)), -1, 1);
    const usualPower = was.usualPower + pace * (block.left + block.right - was.usualPower);
    // Near the target, this is the share of itself that λ is short by.
    const error = clamp((correlation - target) / (1 - target ** 2), -1, 1);
    const step = pace * error * Math.min((recent.left + recent.right) / usualPower, HEAVIEST_STEP);
    const rests = isSilent(block, frames);
    return {
      level: rests ? was.level : clamp(was.level + step * (was.level + SMALL_LAMBDA), 0, 1),
      correlation: rests ? was.correlation : correlation,
      usualPower: rests ? was.usualPower : usualPower,
    };
  },
);

const held = formula((lambda: number, rho: number, level: number, hold: number): Strengths => {
  const larger = Math.max(lambda, rho);
  const change = hold * (level - larger);
  return {
    lambda: lambda + change * (larger > 0 ? lambda / larger : 1),
    rho: rho + change * (larger > 0 ? rho / larger : 1),
  };
});

/** Gives the room its λ and ρ: those of the controls, or steered in their ratio toward a target correlation. */
export class CorrelationHold {
  readonly strengths: Fields<keyof Strengths>;
  readonly steering = fieldsOf(new Float32Array(3), ['level', 'correlation', 'usualPower']);

  /**
   * The samples of this block so far. If their powers were summed pass by pass, the rounding would depend on the host's
   * block size.
   */
  private readonly pair: Channels;
  private readonly block = fieldsOf(new Float32Array(3), POWERS);
  private readonly recentSums = new Float32Array(3);
  private readonly recent = fieldsOf(this.recentSums, POWERS);
  private steers = false;
  private listens = false;

  constructor(private readonly context: Context) {
    this.strengths = fieldsOf(context.memory.floats(2), ['lambda', 'rho']);
    this.pair = createChannels(2, context.blockFrames);
    context.memory.onReset(() => {
      this.steers = this.listens = false;
      this.steering.correlation[0] = 1;
    });
  }

  /** Call it as each block of the room starts. */
  decide(): void {
    const { kernels, controls } = this.context;
    const { values } = controls;
    if (this.listens) this.steer();
    else if (!this.steers) this.restart(Math.max(controls.value(LAMBDA), controls.value(RHO)));
    this.steers = values[HOLD] > 0;
    held.run(kernels, this.strengths, controls.value(LAMBDA), controls.value(RHO), this.steering.level, values[HOLD]);
  }

  listen(pair: Channels, heard: boolean): void {
    const { kernels, clock } = this.context;
    this.listens = this.steers && heard;
    for (let side = 0; this.listens && side < 2; side++) kernels.slide(this.pair[side], pair[side], clock.span);
  }

  private restart(level: number): void {
    const { kernels } = this.context;
    const { steering } = this;
    assign.run(kernels, steering.level, level);
    assign.run(kernels, steering.correlation, 1);
    assign.run(kernels, steering.usualPower, 0);
    assign.run(kernels, this.recentSums, 0);
  }

  private steer(): void {
    const { context, steering, block, recent, pair } = this;
    const { kernels, controls, blockFrames } = context;
    const timeMs = controls.value(TIME);
    sumOfPowers.run(kernels, block, pair[0], pair[1]);
    averaged.run(kernels, recent, recent, block, blockFrames, 1 - keptPerBlock(context, AVERAGED_SHARE * timeMs));
    const pace = 1 - keptPerBlock(context, timeMs);
    steered.run(kernels, steering, steering, recent, block, blockFrames, pace, controls.value(TARGET));
  }
}
