import type { Context } from '../../../blocks/context.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';

/** Keeps the sums finite where no speaker takes anything. */
const SMALLEST_DIVISOR = 1e-12;

/**
 * An exact fold-down takes the pairs' ambience out of L and R again. In phase, that would cost loudness; in
 * quadrature, it would add some. This sets the pairs' phase in each bin so that L and R keep just their share of the
 * power: 1 − P, if the pairs have P.
 */
export class Phasing {
  /** The cosine and the sine of an angle. */
  private readonly turn: Spectrum;
  private readonly magnitude: Float32Array;
  private readonly work: Float32Array;

  constructor(private readonly context: Context) {
    this.turn = new Spectrum(context);
    this.magnitude = context.grid.create();
    this.work = context.grid.create();
  }

  /** `folded` is the fold-down F of the filters, and is overwritten. */
  apply(filters: readonly Spectrum[], folded: Spectrum, power: Float32Array): void {
    if (this.context.latencyFrames > 0) this.rotate(filters, folded, power);
    else this.blend(filters, folded, power);
  }

  /**
   * If F is turned to an angle φ, the front is left with 1 − |F| e^(iφ). Its power is right when
   * cos φ = (P + |F|²) / 2|F|. Past 1, in phase is the nearest there is.
   */
  private rotate(filters: readonly Spectrum[], folded: Spectrum, power: Float32Array): void {
    const { kernels } = this.context;
    const { turn, magnitude } = this;
    folded.crossPower(magnitude, folded);
    kernels.mix(turn.re, power, 0.5, magnitude, 0.5);
    kernels.squareRoot(magnitude, magnitude);
    this.finishTurn(magnitude);
    // The turn so far starts from 0°, so F's own angle comes off.
    kernels.divide(folded.re, folded.re, magnitude);
    kernels.divide(folded.im, folded.im, magnitude);
    kernels.scale(folded.im, folded.im, -1, 0);
    turn.setProduct(turn, folded);
    for (let i = 0; i < filters.length; i++) filters[i].setProduct(filters[i], turn);
  }

  /**
   * No filter without latency can hold an angle. So each filter H becomes c|H| + sH, where c² + s² = 1. If the
   * magnitudes fold down to M, the front's power over a turn of H's phase is (1 − cM)² + s²|F|², which is right when
   * c = Q / (M + √(M² − (M² − |F|²) Q)), with Q = P + |F|².
   */
  private blend(filters: readonly Spectrum[], folded: Spectrum, power: Float32Array): void {
    const { kernels } = this.context;
    const { turn, magnitude, work } = this;
    kernels.scale(magnitude, power, 0, 0);
    for (let i = 0; i < filters.length; i++) {
      filters[i].magnitude(work);
      kernels.mix(magnitude, magnitude, 1, work, Math.SQRT1_2);
    }
    const square = folded.re;
    folded.crossPower(work, folded);
    kernels.add(turn.re, power, work);
    kernels.multiply(square, magnitude, magnitude);
    kernels.subtract(work, work, square);
    kernels.multiplyAdd(work, work, turn.re, square);
    kernels.squareRoot(work, work);
    kernels.add(work, work, magnitude);
    this.finishTurn(work);
    for (let i = 0; i < filters.length; i++) {
      filters[i].magnitude(work);
      kernels.sumProducts(filters[i].re, work, turn.re, filters[i].re, turn.im);
      kernels.multiply(filters[i].im, filters[i].im, turn.im);
    }
  }

  /** Divides the cosine's numerator by `divisor`, which it keeps off zero, and works out the sine. */
  private finishTurn(divisor: Float32Array): void {
    const { kernels } = this.context;
    const { turn } = this;
    kernels.scale(divisor, divisor, 1, SMALLEST_DIVISOR);
    kernels.divide(turn.re, turn.re, divisor);
    kernels.clamp(turn.re, turn.re, 0, 1);
    kernels.multiply(turn.im, turn.re, turn.re);
    kernels.scale(turn.im, turn.im, -1, 1);
    kernels.squareRoot(turn.im, turn.im);
  }
}
