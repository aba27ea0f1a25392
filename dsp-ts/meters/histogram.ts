import { clamp } from '../blocks/units.ts';
import { lufsOf } from './loudness.ts';

export const ABSOLUTE_GATE_LUFS = -70;
export const RELATIVE_GATE_LU = -10;

const BINS_PER_LU = 20;
const BINS = 180 * BINS_PER_LU;

/** Low enough for any gain that brings a programme from the absolute gate to full scale. */
const LOWEST_BIN_LUFS = -140;

function binOf(lufs: number): number {
  return clamp(Math.floor((lufs - LOWEST_BIN_LUFS) * BINS_PER_LU), 0, BINS - 1);
}

/** K-weighted mean squares, pooled by loudness, so that a programme of any length takes the same memory. */
export class Histogram {
  private readonly counts = new Float64Array(BINS);
  private readonly powers = new Float64Array(BINS);

  add(power: number): void {
    if (!(lufsOf(power) > LOWEST_BIN_LUFS)) return;
    const bin = binOf(lufsOf(power));
    this.counts[bin]++;
    this.powers[bin] += power;
  }

  /** The loudness of all that reach a gate; −∞ if none does. */
  loudnessFrom(gateLufs: number): number {
    let power = 0;
    let count = 0;
    for (let bin = binOf(gateLufs); bin < BINS; bin++) {
      power += this.powers[bin];
      count += this.counts[bin];
    }
    return lufsOf(count && power / count);
  }

  /** The higher of two gates: the absolute one, for audio that is `gainDb` louder, and one relative to what passes it. */
  gateAt(relativeLu: number, gainDb = 0): number {
    const absoluteLufs = ABSOLUTE_GATE_LUFS - gainDb;
    return Math.max(absoluteLufs, this.loudnessFrom(absoluteLufs) + relativeLu);
  }

  /** The loudness that this share of those above a gate stay under. NaN if there are none. */
  percentile(share: number, gateLufs: number): number {
    const first = binOf(gateLufs);
    const counts = this.counts.subarray(first);
    let below = Math.round(share * (counts.reduce((sum, count) => sum + count) - 1));
    for (const [i, count] of counts.entries()) {
      below -= count;
      if (count > 0 && below < 0) return lufsOf(this.powers[first + i] / count);
    }
    return Number.NaN;
  }
}
