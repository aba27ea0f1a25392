// What the network hears of a frame; training/features.py works out the same. All are ratios, so level doesn't matter.

import { fieldsOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { blend } from '../formulas/arithmetic.ts';
import { type Complex, conjugate, crossPower, powerOf, product } from '../formulas/complex.ts';
import { formula, sum } from '../formulas/formula.ts';
import { BANDS, BINS, KNOTS, type Listening } from '../network/bands.ts';
import { type Parts, SILENCE } from './predictions.ts';

/** How much is left after a frame: of a band's usual power, and of the level of all bands. */
const KEPT_USUAL = 0.95;
const KEPT_LEVEL = 0.985;

/**
 * The mid's and the side's own; what they share, in phase and across it; and for each prediction its own, and what it
 * shares with the mid.
 */
const POWERS = ['mid', 'side', 'lean', 'turn', 'bySide', 'withSide', 'byEarlier', 'withEarlier'] as const;

type Powers = Readonly<Record<(typeof POWERS)[number], number>>;

const powersOf = formula((mid: Complex, side: Complex, bySide: Complex, byEarlier: Complex): Powers => {
  const { re: lean, im: turn } = product(mid, conjugate(side));
  return {
    mid: powerOf(mid),
    side: powerOf(side),
    lean,
    turn,
    bySide: powerOf(bySide),
    withSide: crossPower(mid, bySide),
    byEarlier: powerOf(byEarlier),
    withEarlier: crossPower(mid, byEarlier),
  };
});

const meanPower = sum((mid: number, side: number) => (mid + side) / BANDS);

const featuresOf = formula((powers: Powers, usual: number, level: number): readonly number[] => {
  const floor = 1e-6 * level + SILENCE;
  const mid = powers.mid + floor;
  const total = mid + powers.side;
  return [
    0.25 * Math.log(mid / (level + SILENCE)) + 1,
    0.4 * Math.log(mid / (usual + floor) + 1e-3),
    0.3 * Math.log(powers.side / total + 1e-4) + 1,
    (3 * powers.lean) / total,
    (3 * powers.turn) / total,
    0.7 * Math.log(Math.max(1.01 + (powers.bySide - 2 * powers.withSide) / mid, 0.01)),
    (3 * powers.withSide) / (mid + powers.bySide),
    0.7 * Math.log(Math.max(1.01 + (powers.byEarlier - 2 * powers.withEarlier) / mid, 0.01)),
    (3 * powers.withEarlier) / (mid + powers.byEarlier),
  ];
});

export class Features extends Part<Listening> {
  /** Of the newest frame, by band. */
  readonly powers = fieldsOf(new Float32Array(POWERS.length * BANDS), POWERS);

  private readonly perBin = fieldsOf(new Float32Array(POWERS.length * BINS), POWERS);
  private readonly usual = this.context.memory.floats(BANDS);
  private readonly level = this.context.memory.floats(1);
  private readonly newestLevel = new Float32Array(1);

  describe(out: Channels, frame: Parts): void {
    const { kernels } = this.context;
    const { powers, perBin, usual, level } = this;
    powersOf.run(kernels, perBin, frame.mid.heard, frame.side.heard, frame.bySide, frame.byEarlier);
    for (let i = 0; i < POWERS.length; i++) kernels.pool(powers[POWERS[i]], perBin[POWERS[i]], KNOTS);
    meanPower.run(kernels, this.newestLevel, powers.mid, powers.side);
    blend.run(kernels, level, this.newestLevel, level, KEPT_LEVEL);
    blend.run(kernels, usual, powers.mid, usual, KEPT_USUAL);
    featuresOf.run(kernels, out, powers, usual, level);
  }
}
