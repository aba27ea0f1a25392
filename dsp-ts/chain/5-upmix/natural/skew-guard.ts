// A skew turns a centred voice out of phase at high frequencies, where it would pass for ambience. So once a skew is
// found, each band is measured a second time with R turned back, and gives ambience only as far as it is diffuse then.

import { type Context, framesOf } from '../../../blocks/context.ts';
import { Switch } from '../../../blocks/fade.ts';
import { FRAMES_PER_BLOCK } from '../../../blocks/overlap-add.ts';
import { Part } from '../../../blocks/part.ts';
import { untaped } from '../../../blocks/sequencer.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { clamp } from '../../../blocks/units.ts';
import { SkewDetector } from '../../../faults/skew-detector.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { createSpectrum, polar, product } from '../../../formulas/complex.ts';
import { type Arrays, formula, sum } from '../../../formulas/formula.ts';
import { MONO } from '../../../layouts.ts';
import { type Ambience, weakerAxisOf } from './ambience.ts';
import { type Covariance, Covariances } from './covariance.ts';
import { tuningFor } from './tuning.ts';

const FADE_MS = 40;

/** A band counts as fully diffuse once the ratio of its covariance's eigenvalues is above this. */
const DIFFUSE_AXIS = 0.3;

/**
 * Below this ratio, a band loses its ambience wherever it is panned, because a short filter would let its neighbours
 * leak through it.
 */
const LONE_AXIS = 0.05;

const turnOf = formula((frequencyHz: number, skewUs: number) => polar(1, 2e-6 * Math.PI * frequencyHz * skewUs));

const totalOf = sum(({ mid, side }: Covariance, share: number) => share * (mid + side));

const keptShare = formula((skewed: Covariance, quick: Covariance, slow: Covariance, faint: number) => {
  const seeming = Math.min(weakerAxisOf(skewed), DIFFUSE_AXIS);
  // The quick average sees the start of a word sooner.
  const aligned = Math.min(Math.min(weakerAxisOf(slow), 2 * weakerAxisOf(quick)), seeming);
  const power = skewed.mid + skewed.side;
  return (aligned / Math.max(seeming, LONE_AXIS)) * (power / (power + faint));
});

const guarded = formula((gains: Ambience, share: number, amount: number): Ambience => {
  const kept = blend(1, share, amount);
  return { left: kept * gains.left, right: kept * gains.right, across: kept * gains.across };
});

/** Keeps a skewed voice in front. Where it finds no skew, it changes nothing. */
export class SkewGuard extends Part {
  /** In a block's first pass, once the covariances and the ambience have been worked out from these frames. */
  readonly follow = untaped(this.context, (frames: readonly Frame[]) => {
    // A mono source has no skew, but the phases that widen it could pass for one.
    const { state, context } = this;
    if (context.routing.source === MONO) return;
    if (context.wholeBlocks) state.foundUs = this.detector.take(frames[FRAMES_PER_BLOCK - 1]);
    else state.behind = true;
    if (state.foundUs !== 0 || state.amount !== 0) this.act(frames);
  });

  /** In each pass. A low latency has its most work in a block's first pass, so there the detector waits for the last. */
  readonly catchUp = untaped(this.context, (frames: readonly Frame[]) => {
    const { state } = this;
    if (!state.behind || !this.context.clock.ends) return;
    state.foundUs = this.detector.take(frames[0]);
    state.behind = false;
  });

  private readonly detector = new SkewDetector(this.context);
  private readonly acting = new Switch(this.context);
  private readonly aligned = new Covariances(this.acting.inside);
  private readonly turn = createSpectrum(this.context.grid.bins);
  private readonly turned = Array.from({ length: this.context.wholeBlocks ? FRAMES_PER_BLOCK : 1 }, () => ({
    left: this.turn,
    right: createSpectrum(this.context.grid.bins),
  }));
  private readonly faint = new Float32Array(1);
  private readonly kept = this.aligned.bands.create();
  private readonly fadeStep = this.context.blockFrames / framesOf(this.context, FADE_MS);
  private readonly state = this.context.memory.keep({ amount: 0, skewUs: 0, foundUs: 0, behind: false });

  constructor(
    context: Context,
    private readonly covariances: Covariances,
    private readonly ambience: Arrays<Ambience>,
  ) {
    super(context);
  }

  private act(frames: readonly Frame[]): void {
    const { state } = this;
    const skewUs = state.foundUs;
    state.amount = clamp(state.amount + (skewUs === 0 ? -this.fadeStep : this.fadeStep), 0, 1);
    if (!this.acting.follow(state.amount > 0)) return;
    const { kernels, grid } = this.context;
    const { turn, turned, aligned, ambience, faint, kept } = this;
    if (skewUs !== 0 && skewUs !== state.skewUs) {
      state.skewUs = skewUs;
      turnOf.run(kernels, turn, grid.hz, skewUs);
    }
    for (let i = 0; i < turned.length; i++) {
      turned[i].left = frames[i].left;
      product.run(kernels, turned[i].right, frames[i].right, turn);
    }
    aligned.follow(turned);
    const { slow } = this.covariances;
    totalOf.run(kernels, faint, slow, tuningFor(this.context).faintShare);
    keptShare.run(kernels, kept, slow, aligned.quick, aligned.slow, faint);
    guarded.run(kernels, ambience, ambience, kept, state.amount);
  }
}
