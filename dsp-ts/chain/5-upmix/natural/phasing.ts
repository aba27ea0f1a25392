// An exact fold-down takes the pairs' ambience out of L and R again. In phase, that would cost loudness; in quadrature,
// it would add some. These set the pairs' phase in each bin so that L and R keep just their share of the power: 1 − P,
// if the pairs have P. F is the fold-down of the pairs' filters.

import { type Complex, conjugate, powerOf, product, scaled } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';

/** Keeps the sums finite where no speaker takes anything. */
const SMALLEST_DIVISOR = 1e-12;

/** What the pairs' filters add up to. */
export interface Totals {
  readonly power: number;
  readonly folded: Complex;
  /** The fold-down of their magnitudes. */
  readonly magnitude: number;
}

/** Past a cosine of 1, in phase is the nearest there is. */
function angleOf(adjacent: number, hypotenuse: number): Complex {
  const cosine = Math.min(adjacent / (hypotenuse + SMALLEST_DIVISOR), 1);
  return { re: cosine, im: Math.sqrt(1 - cosine ** 2) };
}

/**
 * The phase rotation for all the filters. If F is rotated to an angle φ, the front is left with 1 − |F| e^(iφ). Its
 * power is right when cos φ = (P + |F|²) / 2|F|.
 */
export const turnOf = formula(({ power, folded }: Totals): Complex => {
  const length = Math.sqrt(powerOf(folded));
  const unturned = scaled(conjugate(folded), 1 / (length + SMALLEST_DIVISOR));
  return product(angleOf((power + powerOf(folded)) / 2, length), unturned);
});

/**
 * No filter without latency can hold an angle. So each filter H becomes c|H| + sH, where c² + s² = 1. If the
 * magnitudes fold down to M, the front's power over a turn of H's phase is (1 − cM)² + s²|F|², which is right when
 * c = Q / (M + √(M² − (M² − |F|²) Q)), with Q = P + |F|². This gives c and s.
 */
export const mixOf = formula(({ power, folded, magnitude }: Totals): Complex => {
  const q = power + powerOf(folded);
  const discriminant = magnitude ** 2 - (magnitude ** 2 - powerOf(folded)) * q;
  return angleOf(q, magnitude + Math.sqrt(Math.max(discriminant, 0)));
});

export const mixed = formula(
  (filter: Complex, { re: c, im: s }: Complex): Complex => ({
    re: c * Math.sqrt(powerOf(filter)) + s * filter.re,
    im: s * filter.im,
  }),
);
