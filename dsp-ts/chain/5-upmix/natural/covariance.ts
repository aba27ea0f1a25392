import { keptPerBlock } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { clamp } from '../../../blocks/units.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { added, type Complex, crossPower, powerOf, subtracted } from '../../../formulas/complex.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import { Bands } from './bands.ts';
import { tuningFor } from './tuning.ts';

/** Far below any signal. In digital silence they keep ratios finite and averages normal, and make it count as centred. */
const MID_FLOOR = 1e-22;
const SIDE_FLOOR = 1e-36;

const NOTHING: Covariance = { mid: 0, side: 0, lean: 0 };

/** All that the steering knows of a band's image. */
export interface Covariance {
  /** The power of L + R, and of L − R. */
  readonly mid: number;
  readonly side: number;
  /** The power that those two share, which is that of L less that of R. */
  readonly lean: number;
}

/** False where nothing has sounded for a while. */
export const sounds = ({ mid, side }: Covariance): boolean => mid + side > 2 * MID_FLOOR;

/** It stops at 1, where a source is hard left or right, or L and R are unrelated. */
export const ratioOf = (side: number, mid: number): number => Math.min(side, mid) / mid;

/** The power across the band's strongest direction. It is 0 for a lone source, wherever that is panned. */
export function weakerPowerOf({ mid, side, lean }: Covariance): number {
  const all = mid + side;
  const determinant = clamp((mid / all) * (side / all) - (lean / all) ** 2, 0, 0.25);
  return (2 * all * determinant) / (1 + Math.sqrt(1 - 4 * determinant));
}

/** The power of a signal that takes these gains of L and R, on the scale where √½ (L + R) has `mid`. */
export function powerThrough({ mid, side, lean }: Covariance, left: number, right: number): number {
  const [ofMid, ofSide] = [left + right, left - right];
  return Math.max((ofMid ** 2 * mid + ofSide ** 2 * side) / 2 + ofMid * ofSide * lean, 0);
}

const withFrame = formula((earlier: Covariance, { left, right }: { left: Complex; right: Complex }): Covariance => {
  const [mid, side] = [added(left, right), subtracted(left, right)];
  return {
    mid: earlier.mid + powerOf(mid),
    side: earlier.side + powerOf(side),
    lean: earlier.lean + crossPower(mid, side),
  };
});

const averaged = formula(
  (past: Covariance, newest: Covariance, kept: number): Covariance => ({
    mid: blend(Math.max(newest.mid, MID_FLOOR), past.mid, kept),
    side: blend(Math.max(newest.side, SIDE_FLOOR), past.side, kept),
    lean: blend(newest.lean + SIDE_FLOOR, past.lean, kept),
  }),
);

/** Two leaky averages of the blocks' covariance, per band. */
export class Covariances extends Part {
  readonly bands = new Bands(this.context);
  readonly quick = this.create(this.bands.hz.length);
  readonly slow = this.create(this.bands.hz.length);

  private readonly newest = this.create(this.bands.hz.length);
  private readonly perBin = this.create(this.context.grid.bins);
  private readonly keptQuick = keptPerBlock(this.context, tuningFor(this.context).quickMs);
  private readonly keptSlow = keptPerBlock(this.context, tuningFor(this.context).slowMs);

  follow(frames: readonly Frame[]): void {
    const { kernels } = this.context;
    const { bands, perBin, newest, quick, slow } = this;
    for (let i = 0; i < frames.length; i++) withFrame.run(kernels, perBin, i === 0 ? NOTHING : perBin, frames[i]);
    bands.fromBins(newest.mid, perBin.mid);
    bands.fromBins(newest.side, perBin.side);
    bands.fromBins(newest.lean, perBin.lean);
    averaged.run(kernels, quick, quick, newest, this.keptQuick);
    averaged.run(kernels, slow, slow, newest, this.keptSlow);
  }

  private create(length: number): Arrays<Covariance> {
    const { memory } = this.context;
    return { mid: memory.floats(length), side: memory.floats(length), lean: memory.floats(length) };
  }
}
