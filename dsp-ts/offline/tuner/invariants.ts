// Each segment has its own best room. The invariants say which of those is typical of the programme.

import { cheapest, sumOf } from '../sums.ts';

/** σ, on the scale where a segment's largest |z| is 1. */
export const USUAL_SIGMA = 0.005;

/** The values of z on the line Re z = Im z, where L crosses zero. */
export interface Invariants {
  readonly count: number;
  /** Of their distances from the origin, since the first and the third quadrant mirror each other. */
  readonly sum: number;
}

export function invariantsOf(mid: Float32Array, side: Float32Array): Invariants {
  let [count, sum, peak] = [0, 0, 0];
  for (let i = 0; i < mid.length; i++) {
    peak = Math.max(peak, mid[i] ** 2 + side[i] ** 2);
    const before = i > 0 ? mid[i - 1] + side[i - 1] : 0;
    const after = mid[i] + side[i];
    if (before * after >= 0) continue;
    count++;
    sum += Math.SQRT2 * Math.abs(mid[i - 1] + ((mid[i] - mid[i - 1]) * before) / (before - after));
  }
  return { count, sum: sum && sum / Math.sqrt(peak) };
}

const meanOf = ({ count, sum }: Invariants): number => count && sum / count;

/** Takes the segments' winners one by one. */
export class Consensus<Choice> {
  private readonly entries: { choice: Choice; invariants: Invariants }[] = [];

  constructor(private readonly sigma: number) {}

  get segments(): number {
    return this.entries.length;
  }

  add(choice: Choice, invariants: Invariants): void {
    this.entries.push({ choice, invariants });
  }

  /** The winner whose segment's mean lies nearest to the mean of all; settled if that is within σ. */
  get verdict(): { choice: Choice; settled: boolean } {
    const { entries } = this;
    const overall = meanOf({
      count: sumOf(entries.map(({ invariants }) => invariants.count)),
      sum: sumOf(entries.map(({ invariants }) => invariants.sum)),
    });
    const gapOf = ({ invariants }: (typeof entries)[number]): number => Math.abs(meanOf(invariants) - overall);
    const nearest = cheapest(entries, gapOf);
    return { choice: nearest.choice, settled: entries.length > 1 && gapOf(nearest) <= this.sigma };
  }
}
