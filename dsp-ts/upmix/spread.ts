import type { Context } from '../blocks/context.ts';
import { binCount, Spectrum, sampleResponse } from '../blocks/spectrum.ts';
import { parameterIndex } from '../settings/parameters.ts';
import { bankGain } from './ab-banks.ts';
import { type AmbiencePair, ambiencePairs, FRONT_BANK, pairResponse } from './ambience-pairs.ts';

const BALANCE = parameterIndex('front-rear-balance');

/** Keeps the turn finite where no speaker takes anything. */
const SMALLEST_DIVISOR = 1e-12;

/** One pair's path from the ambience. */
export interface Feed {
  readonly pair: AmbiencePair;
  readonly amountIndex: number;
  readonly response: Float32Array;
  readonly gains: Float32Array;
  readonly filter: Spectrum;
}

/**
 * Designs the filters that share the ambience between L and R and the other pairs, at constant power.
 *
 * An exact fold-down takes those pairs out of L and R again. In phase, that would cost loudness; in quadrature, it
 * would add some. So each bin is turned by the angle that leaves L and R just their share of the power.
 */
export class Spread {
  readonly feeds: readonly Feed[];
  /** Per bin: the share of the ambience's amplitude that L and R give up. */
  readonly frontCut: Float32Array;

  private readonly frontResponse: Float32Array;
  /** The fold-down of the gains, and the same with the sign of each pair's turn. */
  private readonly folded: Float32Array;
  private readonly foldedTurns: Float32Array;
  private readonly power: Float32Array;
  private readonly cosine: Float32Array;
  private readonly sine: Float32Array;

  constructor(private readonly context: Context) {
    const perBin = (): Float32Array => new Float32Array(binCount(context));
    this.feeds = ambiencePairs(context.layout).map((pair) => ({
      pair,
      amountIndex: parameterIndex(pair.layer.control),
      response: sampleResponse(context, pairResponse(pair, context.layout)),
      gains: perBin(),
      filter: new Spectrum(context),
    }));
    this.frontResponse = sampleResponse(context, (frequencyHz) => bankGain(FRONT_BANK, frequencyHz));
    this.frontCut = perBin();
    this.folded = perBin();
    this.foldedTurns = perBin();
    this.power = perBin();
    this.cosine = perBin();
    this.sine = perBin();
  }

  design(): void {
    const { kernels } = this.context;
    this.shareOut();
    this.fold();
    this.solveTurn();
    for (let i = 0; i < this.feeds.length; i++) {
      const { filter, gains, pair } = this.feeds[i];
      kernels.multiply(filter.re, gains, this.cosine);
      kernels.multiply(filter.im, gains, this.sine);
      kernels.scale(filter.im, filter.im, pair.turn, 0);
    }
  }

  /** The balance scales each pair by its depth. Fully forward, it silences every pair behind the listener. */
  private amountOf({ pair, amountIndex }: Feed): number {
    const { controls } = this.context;
    const balance = controls.fraction(BALANCE);
    const lean = balance < 0 && pair.depth > 0 ? balance : balance * pair.depth;
    return controls.fraction(amountIndex) * (1 + lean);
  }

  /** Sets gains whose squares, with that of the front, add up to 1 in every bin. */
  private shareOut(): void {
    const { kernels } = this.context;
    const { feeds, power: total, frontResponse, frontCut } = this;
    kernels.multiply(total, frontResponse, frontResponse);
    for (let i = 0; i < feeds.length; i++) {
      kernels.scale(feeds[i].gains, feeds[i].response, this.amountOf(feeds[i]), 0);
      kernels.multiplyAdd(total, feeds[i].gains, feeds[i].gains, total);
    }
    kernels.squareRoot(total, total);
    for (let i = 0; i < feeds.length; i++) kernels.divide(feeds[i].gains, feeds[i].gains, total);
    kernels.divide(frontCut, frontResponse, total);
    kernels.scale(frontCut, frontCut, -1, 1);
  }

  private fold(): void {
    const { kernels } = this.context;
    const { folded, foldedTurns, power } = this;
    folded.fill(0);
    foldedTurns.fill(0);
    power.fill(0);
    for (let i = 0; i < this.feeds.length; i++) {
      const { gains, pair } = this.feeds[i];
      kernels.mix(folded, folded, 1, gains, Math.SQRT1_2);
      kernels.mix(foldedTurns, foldedTurns, 1, gains, pair.turn * Math.SQRT1_2);
      kernels.multiplyAdd(power, gains, gains, power);
    }
  }

  /**
   * The front is left with 1 − F cos φ − i T sin φ, and its power must be 1 − P (`folded`, `foldedTurns`, `power`).
   * With K = P + T², that gives cos φ = K / (F + √(F² − (F² − T²) K)). Past 1, in phase is the nearest there is.
   */
  private solveTurn(): void {
    const { kernels } = this.context;
    const { folded, foldedTurns, power: k, cosine, sine: root } = this;
    kernels.multiply(foldedTurns, foldedTurns, foldedTurns);
    kernels.add(k, k, foldedTurns);
    kernels.multiply(root, folded, folded);
    kernels.subtract(cosine, foldedTurns, root);
    kernels.multiplyAdd(root, cosine, k, root);
    kernels.squareRoot(root, root);
    kernels.add(root, root, folded);
    kernels.scale(root, root, 1, SMALLEST_DIVISOR);
    kernels.divide(cosine, k, root);
    kernels.clamp(cosine, cosine, 0, 1);
    kernels.multiply(this.sine, cosine, cosine);
    kernels.scale(this.sine, this.sine, -1, 1);
    kernels.squareRoot(this.sine, this.sine);
  }
}
