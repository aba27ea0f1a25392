// An imbalance moves everything to one side: the sound that was centred, and the diffuse sound too. A pan moves only
// its source.

import { fieldsOf, piecesOf } from '../blocks/cells.ts';
import { clamp, powerDb } from '../blocks/units.ts';
import { type Complex, product } from '../formulas/complex.ts';
import { formula, sum } from '../formulas/formula.ts';
import { leaked } from '../formulas/leak.ts';
import type { BandFeatures, FaultContext, FrameFeatures } from './frame-features.ts';
import { NO_VOTE, SPLIT, type Vote } from './segmenter.ts';
import type { Slope } from './slope.ts';

/**
 * Widths in `lean`, the difference of L's and R's powers over their sum. The search closes in on the densest cluster
 * through these; the last is 1 dB in the middle.
 */
const WIDTHS = [1, 0.4, 0.2, 0.12];

/**
 * Limits on the cluster's share of the coherent bands. Under the first it is one source among several, and over the
 * second it votes.
 */
const SPLIT_SHARE = 0.5;
const CLEAR_SHARE = 0.7;

/**
 * The widest standard deviation of `lean`. A centred source is a point, where an orchestra that leans to one side is
 * broader.
 */
const WIDEST_SPREAD = 0.042;

/** In dB². No estimate is trusted more than this. */
const LEAST_VARIANCE = 1e-3;

/** Diffuse sound is averaged over about three seconds, and counts if there is this much for each lone band. */
const HEARD_KEPT = 0.96;
const LEAST_DIFFUSE = 0.15;

/** A healthy mix leans a little itself, so its diffuse sound need show only a part of an imbalance. */
const BACKING_SHARE = 0.65;
const BACKING_SLACK_DB = 0.4;

const onSlope = formula(
  (band: BandFeatures, turn: Complex) => band.lone * Math.max(product(band, turn).re / (band.lone + 1e-9), 0) ** 16,
);

const CLUSTER = ['all', 'weight', 'offset', 'square'] as const;

const clusterOf = sum((lean: number, lone: number, middle: number, width: number) => {
  const offset = lean - middle;
  const weight = lone / (1 + (offset / width) ** 4);
  return { all: lone, weight, offset: weight * offset, square: weight * offset ** 2 };
});

/** By level, so that the noise in a pause counts for little. */
const diffuseOf = sum(({ lone, diffuse, lean }: BandFeatures, level: number) => ({
  lone: level * lone,
  diffuse: level * diffuse,
  lean: level * diffuse * lean,
}));

function leanDb(lean: number): number {
  const inside = clamp(lean, -0.999, 0.999);
  return powerDb((1 + inside) / (1 - inside));
}

/** Finds where most lone sources of some frames are panned, and where the diffuse sound lies. */
export class Balance {
  private readonly weights: Float32Array;
  private readonly weightsOfEach: readonly Float32Array[];
  private readonly cluster = fieldsOf(new Float32Array(CLUSTER.length), CLUSTER);
  private readonly newest = fieldsOf(new Float32Array(3), ['lone', 'diffuse', 'lean']);
  private readonly heard: { lone: number; diffuse: number; lean: number };

  constructor(
    private readonly context: FaultContext,
    private readonly features: FrameFeatures,
  ) {
    this.weights = features.bandFeatures.lone.slice();
    this.weightsOfEach = piecesOf(this.weights, features.bands);
    this.heard = context.memory.keep({ lone: 0, diffuse: 0, lean: 0 });
  }

  /** For every observation, also those that show no cluster. */
  listen(): void {
    const { newest, heard } = this;
    diffuseOf.run(this.context.kernels, newest, this.features.bandFeatures, this.features.loudest);
    heard.lone = leaked(heard.lone, HEARD_KEPT) + newest.lone[0];
    heard.diffuse = leaked(heard.diffuse, HEARD_KEPT) + newest.diffuse[0];
    heard.lean = leaked(heard.lean, HEARD_KEPT) + newest.lean[0];
  }

  /** Votes on how much louder L is. Only sources on the slope count, so that must have been found. */
  vote(level: Vote, slope: Slope): void {
    const { kernels } = this.context;
    const { cluster } = this;
    const { bandFeatures, each } = this.features;
    for (let i = 0; i < each.length; i++) onSlope.run(kernels, this.weightsOfEach[i], each[i], slope.turn);
    let middle = 0;
    level.value = SPLIT;
    for (let i = 0; i < WIDTHS.length; i++) {
      clusterOf.run(kernels, cluster, bandFeatures.lean, this.weights, middle, WIDTHS[i]);
      if (!(cluster.weight[0] > 1e-3)) return;
      middle += cluster.offset[0] / cluster.weight[0];
    }
    const weight = cluster.weight[0];
    if (weight < SPLIT_SHARE * cluster.all[0]) return;
    const spread = Math.sqrt(cluster.square[0] / weight);
    level.value = weight > CLEAR_SHARE * cluster.all[0] && spread < WIDEST_SPREAD ? leanDb(middle) : NO_VOTE;
    const spreadDb = (spread * 20) / Math.LN10 / Math.max(1 - middle * middle, 1e-3);
    // Neighbouring bands and frames share their errors, so only a quarter of them count.
    level.variance = spreadDb ** 2 / (weight / 4) + LEAST_VARIANCE;
    level.backing = this.backingOf(leanDb(middle));
  }

  /** 1 if the diffuse sound of the last seconds leans as the cluster does, −1 if it doesn't, and 0 if there is none. */
  private backingOf(levelDb: number): number {
    const { heard } = this;
    if (heard.diffuse < LEAST_DIFFUSE * heard.lone) return 0;
    const diffuseDb = leanDb(heard.lean / heard.diffuse);
    return Math.sign(levelDb) * diffuseDb > BACKING_SHARE * Math.abs(levelDb) - BACKING_SLACK_DB ? 1 : -1;
  }
}
