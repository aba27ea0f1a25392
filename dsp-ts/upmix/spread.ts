import type { Context } from '../blocks/context.ts';
import { binCount, Spectrum, sampleResponse } from '../blocks/spectrum.ts';
import { parameterIndex } from '../settings/parameters.ts';
import { bankGain } from './ab-banks.ts';
import { ambiencePairs, FRONT_BANK, pairResponse } from './ambience-pairs.ts';

const BALANCE = parameterIndex('front-rear-balance');

/** Keeps the turn finite where no speaker takes anything. */
const SMALLEST_DIVISOR = 1e-12;

/** One pair's path from the ambience. */
export interface Feed {
  readonly leftChannel: number;
  readonly rightChannel: number;
  readonly amountIndex: number;
  readonly depth: number;
  readonly response: Spectrum;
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
  /** The fold-down of the filters, and their summed power. */
  private readonly folded: Spectrum;
  private readonly power: Float32Array;
  private readonly turn: Spectrum;
  private readonly work: Float32Array;

  constructor(private readonly context: Context) {
    const { speakers } = context.layout;
    this.feeds = ambiencePairs(context.layout).map((pair) => ({
      leftChannel: speakers.indexOf(pair.left),
      rightChannel: speakers.indexOf(pair.right),
      amountIndex: parameterIndex(pair.layer.control),
      depth: pair.depth,
      response: pairResponse(context, pair),
      filter: new Spectrum(context),
    }));
    this.frontResponse = sampleResponse(context, (frequencyHz) => bankGain(FRONT_BANK, frequencyHz));
    this.frontCut = new Float32Array(binCount(context));
    this.folded = new Spectrum(context);
    this.power = new Float32Array(binCount(context));
    this.turn = new Spectrum(context);
    this.work = new Float32Array(binCount(context));
  }

  design(): void {
    this.applyAmounts();
    this.normalise();
    this.solveTurn();
    for (let i = 0; i < this.feeds.length; i++) this.feeds[i].filter.setProduct(this.feeds[i].filter, this.turn);
  }

  /** The balance scales each pair by its depth. Fully forward, it silences every pair behind the listener. */
  private applyAmounts(): void {
    const { kernels, controls } = this.context;
    const { power, work } = this;
    const balance = controls.fraction(BALANCE);
    power.fill(0);
    for (let i = 0; i < this.feeds.length; i++) {
      const { filter, response, depth, amountIndex } = this.feeds[i];
      const lean = balance < 0 && depth > 0 ? balance : balance * depth;
      filter.setScaled(response, controls.fraction(amountIndex) * (1 + lean));
      filter.crossPower(work, filter);
      kernels.add(power, power, work);
    }
  }

  /** Scales the filters so that their powers, with that of the front, add up to 1 in every bin. */
  private normalise(): void {
    const { kernels } = this.context;
    const { folded, power, frontResponse, frontCut, work: gains } = this;
    kernels.multiplyAdd(gains, frontResponse, frontResponse, power);
    kernels.divide(power, power, gains);
    kernels.squareRoot(gains, gains);
    kernels.divide(frontCut, frontResponse, gains);
    kernels.divide(gains, frontCut, frontResponse);
    kernels.scale(frontCut, frontCut, -1, 1);
    folded.setScaled(folded, 0);
    for (let i = 0; i < this.feeds.length; i++) {
      const { filter } = this.feeds[i];
      filter.setWeighted(filter, gains);
      folded.setSum(folded, filter);
    }
    folded.setScaled(folded, Math.SQRT1_2);
  }

  /**
   * If the fold-down F is turned to an angle φ, the front is left with 1 − |F| e^(iφ). Its power is 1 − P when
   * cos φ = (P + |F|²) / 2|F|. Past 1, in phase is the nearest there is.
   */
  private solveTurn(): void {
    const { kernels } = this.context;
    const { folded, power, turn, work: magnitude } = this;
    folded.crossPower(magnitude, folded);
    kernels.mix(turn.re, power, 0.5, magnitude, 0.5);
    kernels.squareRoot(magnitude, magnitude);
    kernels.scale(magnitude, magnitude, 1, SMALLEST_DIVISOR);
    kernels.divide(turn.re, turn.re, magnitude);
    kernels.clamp(turn.re, turn.re, 0, 1);
    kernels.multiply(turn.im, turn.re, turn.re);
    kernels.scale(turn.im, turn.im, -1, 1);
    kernels.squareRoot(turn.im, turn.im);
    // The turn so far starts from 0°, so F's own angle comes off.
    kernels.divide(folded.re, folded.re, magnitude);
    kernels.divide(folded.im, folded.im, magnitude);
    kernels.scale(folded.im, folded.im, -1, 0);
    turn.setProduct(turn, folded);
  }
}
