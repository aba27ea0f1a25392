// Formulas on the two sides of a pair.

import { formula, sum } from './formula.ts';
import { leaked } from './leak.ts';

/** L², R² and LR. */
export interface Powers {
  readonly left: number;
  readonly right: number;
  readonly cross: number;
}

export const POWERS = ['left', 'right', 'cross'] as const;

export const sumOfPowers = sum(
  (left: number, right: number): Powers => ({ left: left * left, right: right * right, cross: left * right }),
);

/** One step of a leaky sum. */
export const leakyPowers = formula(
  (past: Powers, kept: number, block: Powers, weight: number): Powers => ({
    left: leaked(past.left, kept) + weight * block.left,
    right: leaked(past.right, kept) + weight * block.right,
    cross: leaked(past.cross, kept) + weight * block.cross,
  }),
);

export const scaledSum = formula((left: number, right: number, gain: number) => (left + right) * gain);

/** At a gain of ½ it turns L and R into mid and side, and at 1 it turns them back. */
export const sumAndDifference = formula((a: number, b: number, gain: number): readonly number[] => [
  (a + b) * gain,
  (a - b) * gain,
]);
