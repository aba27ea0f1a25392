// Music in a hall has no dry source, and so no slope. Its polarity shows only over many seconds. A healthy orchestra at
// spaced microphones can have a correlation of −0.5 for a while, but then its few coherent bands don't all agree.

import { fieldsOf } from '../blocks/cells.ts';
import { sum } from '../formulas/formula.ts';
import { leaked } from '../formulas/leak.ts';
import type { FaultContext, FrameFeatures } from './frame-features.ts';
import { NO_VOTE } from './segmenter.ts';

/** The averages span about 13 s, and count after 5 s. */
const KEPT = 0.99;
const LEAST_WEIGHT = 33;

/** Inverted polarity needs both: a mean correlation, and a mean cosine of the lone bands' phases, under these. */
const INVERTED_CORRELATION = -0.3;
const INVERTED_COSINE = -0.9;
const HEALTHY_CORRELATION = 0.2;

const phasesOf = sum((re: number, lone: number) => ({ re, lone }));

/** Votes on the polarity from how L and R have related of late. */
export class PhaseTrend {
  private readonly newest = fieldsOf(new Float32Array(2), ['re', 'lone']);
  private readonly sums: { weight: number; correlation: number; re: number; lone: number };

  constructor(
    private readonly context: FaultContext,
    private readonly features: FrameFeatures,
  ) {
    this.sums = context.memory.keep({ weight: 0, correlation: 0, re: 0, lone: 0 });
  }

  /** Takes each observation in which both sides sound. Gives its vote, which it casts only if it follows the trend. */
  take(correlation: number): number {
    const { newest, sums } = this;
    const { re, lone } = this.features.bandFeatures;
    phasesOf.run(this.context.kernels, newest, re, lone);
    // A few dry notes must not outweigh all the rest.
    const scale = 1 / (1 + newest.lone[0]);
    sums.weight = KEPT * sums.weight + 1;
    sums.correlation = KEPT * sums.correlation + correlation;
    sums.re = leaked(sums.re, KEPT) + scale * newest.re[0];
    sums.lone = leaked(sums.lone, KEPT) + scale * newest.lone[0];
    if (sums.weight < LEAST_WEIGHT) return NO_VOTE;
    const mean = sums.correlation / sums.weight;
    if (correlation > 0) return mean > HEALTHY_CORRELATION ? 0 : NO_VOTE;
    return mean < INVERTED_CORRELATION && sums.re < INVERTED_COSINE * sums.lone ? 1 : NO_VOTE;
  }
}
