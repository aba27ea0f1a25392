// The classic centre's law: C = β(w₁L + w₂R), L′ = L − αw₁L and R′ = R − αw₂R, where w is the direction.

import { glide } from '../../../blocks/ramp.ts';
import type { Gliding } from '../../../blocks/steered-gains.ts';
import { formula } from '../../../formulas/formula.ts';
import type { Powers } from '../../../formulas/pair.ts';
import type { Vector } from './direction.ts';

/** No steady signal needs more to keep its power. While the direction catches up with a change, the sums might. */
const LARGEST_BETA = 1.5;

export const WEIGHTS = ['fromLeft', 'fromRight', 'leftToCentre', 'rightToCentre'] as const;

type Weights = Readonly<Record<(typeof WEIGHTS)[number], number>>;

export const plainWeights = formula(
  (w: Vector, alpha: number, beta: number): Weights => ({
    fromLeft: alpha * w.left,
    fromRight: alpha * w.right,
    leftToCentre: beta * w.left,
    rightToCentre: beta * w.right,
  }),
);

/** A negative weight would add up to 4.6 dB to its side. That keeps the sum, but no β could keep the power. */
export const powerKeepingWeights = formula((w: Vector, alpha: number, powers: Powers): Weights => {
  const [fromLeft, fromRight] = [alpha * Math.abs(w.left), alpha * Math.abs(w.right)];
  const lost = powers.left * (1 - (1 - fromLeft) ** 2) + powers.right * (1 - (1 - fromRight) ** 2);
  const weighted = w.left ** 2 * powers.left + w.right ** 2 * powers.right + 2 * w.left * w.right * powers.cross;
  const beta = weighted > 0 ? Math.min(Math.sqrt(lost / weighted), LARGEST_BETA) : 0;
  return { fromLeft, fromRight, leftToCentre: beta * w.left, rightToCentre: beta * w.right };
});

/** L, R and C, once they have given up and taken one band's part. */
export const withCentre = formula(
  (speakers: readonly number[], band: readonly number[], { from, to }: Gliding<Weights>, progress: number) => {
    const [left, right] = band;
    const centre =
      left * glide(from.leftToCentre, to.leftToCentre, progress) +
      right * glide(from.rightToCentre, to.rightToCentre, progress);
    return [
      speakers[0] - left * glide(from.fromLeft, to.fromLeft, progress),
      speakers[1] - right * glide(from.fromRight, to.fromRight, progress),
      speakers[2] + centre,
    ] as readonly number[];
  },
);
