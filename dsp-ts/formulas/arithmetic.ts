// The formulas that any stage may need.

import { formula, sum } from './formula.ts';

/** Fills an array with a number, or copies another. A tape would miss the array's own `fill` and `set`. */
export const assign = formula((value: number) => value);

export const plus = formula((a: number, b: number) => a + b);

export const minus = formula((a: number, b: number) => a - b);

export const times = formula((a: number, b: number) => a * b);

export const plusScaled = formula((a: number, b: number, gain: number) => a + b * gain);

/** Exactly `a` at a share of 0, and exactly `b` at 1. */
export const blend = formula((a: number, b: number, share: number) => a * (1 - share) + b * share);

export const sumOfProducts = sum((a: number, b: number) => a * b);
