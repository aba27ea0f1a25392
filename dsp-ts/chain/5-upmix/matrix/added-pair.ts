import type { Channels, Context } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { glide } from '../../../blocks/ramp.ts';
import { type Gliding, SteeredGains } from '../../../blocks/steered-gains.ts';
import { Iir } from '../../../filters/iir.ts';
import { minus, plus, times } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { SPEAKER } from '../../../layouts.ts';
import { carrierOf } from '../../../lt-rt/encodings.ts';
import { PAIR_CONTROLS, type Pair, pairAmount } from '../pairs.ts';
import { PairSpace } from '../space/pair-space.ts';
import type { Space } from '../space/space.ts';

/** The bands that a pair takes from its parents, and how much of them at the usual amount. No two pairs' are alike. */
const SPLITS: Readonly<Record<number, { readonly bandsHz: readonly number[]; readonly share: number }>> = {
  [SPEAKER.Lrs]: { bandsHz: [350, 2200], share: 1 },
  [SPEAKER.Lw]: { bandsHz: [800], share: 0.4 },
  [SPEAKER.Ltf]: { bandsHz: [6000], share: 0.4 },
  [SPEAKER.Ltm]: { bandsHz: [3500], share: 0.5 },
  [SPEAKER.Ltr]: { bandsHz: [7000], share: 0.6 },
};

/** Each band is about two octaves wide. */
const DAMPING = 1.4;

/** Half the sum of a signal and its all-passed copy, and half their difference, add up to it both as waves and in power. */
const split = formula(
  (parent: number, passed: number, { from, to }: Gliding<{ share: number }>, progress: number): readonly number[] => {
    const given = (glide(from.share, to.share, progress) * (parent - passed)) / 2;
    return [parent - given, given];
  },
);

/** A pair of speakers beyond the five. It plays while the sound surrounds the listener, and leaves a lone source alone. */
export class AddedPair extends Part {
  /** A cell. */
  private readonly amount = new Float32Array(1);
  private readonly shares = new SteeredGains(this.context, ['share'], 1);
  private readonly follower = new Follower(this.context, PAIR_CONTROLS, () => {
    this.amount[0] = Math.min(pairAmount(this.context, this.pair) * SPLITS[this.pair.left].share, 1);
  });
  private readonly allPasses: readonly Iir[];
  private readonly passed = new Float32Array(this.context.blockFrames);
  /** The parent and the new speaker. */
  private readonly outs: Float32Array[] = [this.passed, this.passed];
  private readonly own: Float32Array[] = [this.passed, this.passed];
  /** The rears are split from surrounds that have been through the space controls already. */
  private readonly space: PairSpace | undefined;

  constructor(
    context: Context,
    private readonly pair: Pair,
    space: Space,
  ) {
    super(context);
    this.space = pair.left === SPEAKER.Lrs ? undefined : new PairSpace(context, space, pair);
    const { bandsHz } = SPLITS[pair.left];
    this.allPasses = [0, 1].map(() => {
      const filter = new Iir(context, bandsHz.length);
      for (const [i, hz] of bandsHz.entries()) filter.tune(i, filter.warp(hz), DAMPING, 1, -DAMPING, 1);
      return filter;
    });
  }

  play(speakers: Channels, spread: Float32Array): void {
    const { kernels, clock, routing } = this.context;
    const { pair, outs, passed, shares } = this;
    if (!routing.layout.has[pair.left]) return;
    this.follower.follow();
    if (clock.starts) {
      times.run(kernels, shares.next.share, spread, this.amount);
      shares.advance();
    }
    for (let side = 0; side < 2; side++) {
      outs[0] = speakers[carrierOf(pair.left + side, routing.layout)];
      outs[1] = speakers[pair.left + side];
      this.allPasses[side].filter(passed, outs[0]);
      split.run(kernels, outs, outs[0], passed, shares.sets[0], clock.progress);
    }
    if (this.space?.on) this.applySpace(speakers, this.space);
  }

  /** The parents take their share back, and then give up what the space controls have made of it. */
  private applySpace(speakers: Channels, space: PairSpace): void {
    const { kernels, routing } = this.context;
    const { pair, own } = this;
    const parent = carrierOf(pair.left, routing.layout);
    for (let side = 0; side < 2; side++) {
      own[side] = speakers[pair.left + side];
      plus.run(kernels, speakers[parent + side], speakers[parent + side], own[side]);
    }
    const taken = space.process(own);
    for (let side = 0; side < 2; side++)
      minus.run(kernels, speakers[parent + side], speakers[parent + side], taken[side]);
  }
}
