import { cellsAt, type Fields, fieldsOf } from '../../../blocks/cells.ts';
import { type Channels, type Context, framesOf, keptPerBlock } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { formula, sum } from '../../../formulas/formula.ts';
import { leaked } from '../../../formulas/leak.ts';
import { leakyPowers, POWERS, type Powers, sumOfPowers } from '../../../formulas/pair.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';

const ESTIMATOR = parameterIndex('classic-estimator');
const TIME = parameterIndex('classic-time');
const LEAST_SQUARES = optionIndex('classic-estimator', 'least-squares');
const SLIDING = optionIndex('classic-estimator', 'sliding');

/** Any less is silence, and the direction stays as it was. */
const LEAST_POWER = 1e-24;

/** A source exactly across the vector would never turn it. So the sign is tested against a vector this far off. */
const TILT_RADIANS = 1e-3;

/** How much the last choice between a vector and its opposite counts toward the next. */
const HYSTERESIS = 0.2;

/** A point in the (L, R) plane. */
export interface Vector {
  readonly left: number;
  readonly right: number;
}

const AXES = ['left', 'right'] as const;
const ONE_ELEMENT = Int32Array.of(0, 1);

const inner = (a: Vector, b: Vector): number => a.left * b.left + a.right * b.right;

const stretched = (a: Vector, factor: number): Vector => ({ left: factor * a.left, right: factor * a.right });

const unitAlong = formula((vector: Vector, former: Vector): Vector => {
  const silent = inner(vector, vector) < LEAST_POWER;
  const unit = stretched(vector, 1 / Math.sqrt(inner(vector, vector)));
  return { left: silent ? former.left : unit.left, right: silent ? former.right : unit.right };
});

/** The line with the least squared distance from the samples: at half the angle of (L² − R², 2LR). */
const fittedLine = formula(({ left, right, cross }: Powers, former: Vector) => {
  const scale = left + right < LEAST_POWER ? 0 : 1 / (left + right);
  const [x, y] = [scale * (left - right), scale * 2 * cross];
  const longer = Math.sqrt(x * x + y * y) + Math.abs(x);
  return unitAlong({ left: x < 0 ? y : longer, right: x < 0 ? longer : y }, former);
});

/** Each sample counts with the sign of its inner product with the vector, so that none cancels another. */
const signedSum = sum((pair: readonly number[], { left, right }: Vector) => {
  const sample = { left: pair[0], right: pair[1] };
  const tilted = { left: left + TILT_RADIANS * right, right: right - TILT_RADIANS * left };
  return stretched(sample, Math.sign(inner(sample, tilted)));
});

const leakySum = formula(
  (past: Vector, kept: number, block: Vector): Vector => ({
    left: leaked(past.left, kept) + block.left,
    right: leaked(past.right, kept) + block.right,
  }),
);

const windowSum = sum(({ left, right }: Vector): Vector => ({ left, right }));

/**
 * A vector and its opposite fit equally well. The choice keeps C in phase with in-phase sources, and with L for
 * L = −R. It flips only around an out-of-phase source that is 6 dB to the right, where few lie.
 */
const oriented = formula((line: Vector, former: Vector) => {
  const lean = (2 * line.left + line.right) / Math.sqrt(5) + HYSTERESIS * inner(line, former);
  return stretched(line, lean < 0 ? -1 : 1);
});

/** The direction of the strongest source of each band, by one of three estimators. Each field has an element a band. */
export class Directions {
  readonly units: Fields<keyof Vector>;
  /** Leaky sums. */
  readonly powers: Fields<keyof Powers>;

  /** The estimator's own unit vectors, which may point the opposite way. */
  private readonly lines: Fields<keyof Vector>;
  private readonly blockPowers: Fields<keyof Powers>;
  /** The signed sums: of the last block, of the window, and with a leak. */
  private readonly blockSums: Fields<keyof Vector>;
  private readonly windowSums: Fields<keyof Vector>;
  private readonly leakySums: Fields<keyof Vector>;
  private readonly bands;
  /** The span of a band's `recentSums` that the window covers. */
  private readonly window = new Int32Array(2);
  /** A cell: how much of a leaky sum is left after a block. */
  private readonly kept = new Float32Array(1);
  private readonly follower: Follower;

  /** Each band is a pair of channels. */
  constructor(
    private readonly context: Context,
    pairs: readonly Channels[],
  ) {
    const { memory } = context;
    const create = <Name extends string>(names: readonly Name[], length = pairs.length) =>
      fieldsOf(memory.floats(names.length * length), names);
    [this.powers, this.blockPowers] = [create(POWERS), create(POWERS)];
    [this.units, this.lines] = [create(AXES), create(AXES)];
    [this.blockSums, this.windowSums, this.leakySums] = [create(AXES), create(AXES), create(AXES)];
    for (const part of [this.units, this.lines].flatMap(Object.values)) memory.onReset(() => part.fill(Math.SQRT1_2));
    this.window[1] = this.windowBlocks(PARAMETERS[TIME].max);
    this.follower = new Follower(context, [TIME], () => {
      const timeMs = context.controls.values[TIME];
      this.kept[0] = keptPerBlock(context, timeMs);
      this.window[0] = this.window[1] - this.windowBlocks(timeMs);
    });
    this.bands = pairs.map((pair, i) => ({
      pair,
      line: cellsAt(this.lines, i),
      powers: cellsAt(this.blockPowers, i),
      sum: cellsAt(this.blockSums, i),
      recentSums: create(AXES, this.window[1]),
      windowSum: cellsAt(this.windowSums, i),
    }));
  }

  /** Call it once in a block, while the pairs hold a complete one. */
  follow(): void {
    const { kernels, controls } = this.context;
    const { bands, powers, lines, units, kept } = this;
    this.follower.follow();
    for (let i = 0; i < bands.length; i++)
      sumOfPowers.run(kernels, bands[i].powers, bands[i].pair[0], bands[i].pair[1]);
    leakyPowers.run(kernels, powers, powers, kept, this.blockPowers, 1);
    if (controls.values[ESTIMATOR] === LEAST_SQUARES) {
      fittedLine.run(kernels, lines, powers, lines);
    } else {
      this.addSignedSamples();
      unitAlong.run(kernels, lines, controls.values[ESTIMATOR] === SLIDING ? this.windowSums : this.leakySums, lines);
    }
    oriented.run(kernels, units, lines, units);
  }

  private windowBlocks(milliseconds: number): number {
    return Math.max(1, Math.round(framesOf(this.context, milliseconds) / this.context.blockFrames));
  }

  private addSignedSamples(): void {
    const { kernels } = this.context;
    const { bands, window, kept } = this;
    for (let i = 0; i < bands.length; i++) {
      const band = bands[i];
      signedSum.run(kernels, band.sum, band.pair, band.line);
      kernels.slide(band.recentSums.left, band.sum.left, ONE_ELEMENT);
      kernels.slide(band.recentSums.right, band.sum.right, ONE_ELEMENT);
      windowSum.run(kernels, band.windowSum, band.recentSums, window);
    }
    leakySum.run(kernels, this.leakySums, this.leakySums, kept, this.blockSums);
  }
}
