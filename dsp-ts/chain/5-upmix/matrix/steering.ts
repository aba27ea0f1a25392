import { fieldsOf } from '../../../blocks/cells.ts';
import { keptPerBlock } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula, sum } from '../../../formulas/formula.ts';
import { leaked } from '../../../formulas/leak.ts';
import type { Encoding } from '../../../lt-rt/encodings.ts';
import { type Covariance, Covariances } from '../natural/covariance.ts';
import { SMALLEST_POWER, weightOf } from '../speech/background.ts';
import type { Separator } from '../speech/separator.ts';
import { type DecodeGains, decodeGainsOf, type Five, sharesOf } from './shares.ts';
import { UnderSpeech } from './under-speech.ts';

/** A band's usual shares are averaged over this time. */
const USUAL_MS = 300;

/** Short frames often find the wrong shares, so the usual ones count for less there. */
const STUDIO_DOUBT = 0.05;
const SHORT_DOUBT = 0.3;

/** The spread follows phrases, not syllables. */
const SPREAD_MS = 150;

/** Surrounds with less than this share of the power are a leak, and don't spread. */
const FAINT_SURROUNDS = 0.01;

const POWERS = ['left', 'right', 'all'] as const;

type Powers = Readonly<Record<(typeof POWERS)[number], number>>;

/** Bands that speech masks hardly count, so that the spread holds under dialogue. */
const surroundPowers = sum(({ mid, side }: Covariance, shares: Five, masking: number, amount: number): Powers => {
  const all = (mid + side) * weightOf(amount * masking);
  return { left: all * shares[3], right: all * shares[4], all };
});

const averaged = formula(
  (past: Powers, block: Powers, kept: number): Powers => ({
    left: leaked(past.left, kept) + block.left,
    right: leaked(past.right, kept) + block.right,
    all: leaked(past.all, kept) + block.all,
  }),
);

const spreadOf = formula(({ left, right, all }: Powers) => {
  // Where speech masks every band, no power counts at all.
  const both = Math.max(left + right + FAINT_SURROUNDS * all, SMALLEST_POWER);
  return 4 * (left / both) * (right / both);
});

const learnt = formula((shares: number, usual: number, kept: number, masking: number, amount: number) =>
  blend(usual, shares, (1 - kept) * weightOf(amount * masking)),
);

export function createDecodeGains(grid: { create(): Float32Array }): Arrays<DecodeGains> {
  return { left: grid.create(), right: grid.create() };
}

/** Decides, from each block's frames and those before them, what C, Ls and Rs take of Lt and Rt. */
export class Steering extends Part {
  readonly perBin = [0, 1, 2].map(() => createDecodeGains(this.context.grid));
  /** A cell: 1 while both surrounds play alike, and 0 while a sound is in just one of them, or there is none. */
  readonly spread = new Float32Array(1);

  private readonly covariances = new Covariances(this.context);
  private readonly shares = [0, 1, 2, 3, 4].map(() => this.covariances.bands.create());
  private readonly usual = this.shares.map(({ length }) => this.context.memory.floats(length));
  private readonly perBand = this.perBin.map(() => createDecodeGains(this.covariances.bands));
  private readonly underSpeech = new UnderSpeech(this.context, this.covariances, this.perBand.slice(1));
  readonly background = this.underSpeech.background;
  private readonly newest = fieldsOf(new Float32Array(POWERS.length), POWERS);
  private readonly powers = fieldsOf(this.context.memory.floats(POWERS.length), POWERS);
  private readonly keptUsual = keptPerBlock(this.context, USUAL_MS);
  private readonly keptPowers = keptPerBlock(this.context, SPREAD_MS);

  follow(frames: readonly Frame[], encoding: Encoding, separator: Separator): void {
    const { kernels, wholeBlocks } = this.context;
    const { covariances, shares, usual, perBand, perBin, powers, background } = this;
    covariances.follow(frames);
    const doubt = wholeBlocks ? STUDIO_DOUBT : SHORT_DOUBT;
    sharesOf.run(kernels, shares, covariances.quick, covariances.slow, encoding, usual, doubt);
    decodeGainsOf.run(kernels, perBand, shares, encoding);
    this.underSpeech.follow(separator);
    const { masking, amount } = background;
    for (let i = 0; i < usual.length; i++) {
      if (background.on) learnt.run(kernels, usual[i], shares[i], usual[i], this.keptUsual, masking, amount.end);
      else blend.run(kernels, usual[i], shares[i], usual[i], this.keptUsual);
    }
    for (let i = 0; i < perBin.length; i++) {
      covariances.bands.toBins(perBin[i].left, perBand[i].left);
      covariances.bands.toBins(perBin[i].right, perBand[i].right);
    }
    surroundPowers.run(kernels, this.newest, covariances.quick, shares, masking, amount.end);
    averaged.run(kernels, powers, powers, this.newest, this.keptPowers);
    spreadOf.run(kernels, this.spread, powers);
  }
}
