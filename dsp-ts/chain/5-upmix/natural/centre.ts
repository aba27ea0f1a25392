import type { Context } from '../../../blocks/context.ts';
import type { Bands } from './bands.ts';
import type { Covariance } from './covariance.ts';
import { Mixture } from './mixture.ts';
import type { Tuning } from './tuning.ts';

/** A band counts as a lone source by this power of its coherence. */
const COHERENCE_ORDER = 16;

/**
 * Finds the centred sound. A band's side-to-mid power ratio is tan² of a lone source's angle from the centre, and
 * it rises as L and R lose coherence, so one figure tells both how central and how coherent the band is.
 */
export class Centre {
  readonly mixture: Mixture;
  /** Per bin: the share of the mid signal, (L + R) / 2, that is centred. */
  readonly share: Float32Array;

  /** The ratio at the edge of `centre-width`. As an array, it can change while a routine repeats `follow`. */
  private readonly edge: Float32Array;
  private readonly loneShare: Float32Array;
  private readonly coherence: Float32Array;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
    tuning: Tuning,
  ) {
    this.mixture = new Mixture(context, bands, tuning);
    this.share = context.grid.create();
    this.edge = bands.create();
    this.loneShare = bands.create();
    this.coherence = bands.create();
    this.work = bands.create();
  }

  /** A share of the stereo image. */
  setWidth(width: number): void {
    this.bands.fill(this.edge, Math.tan((width * Math.PI) / 4) ** 2);
  }

  follow(quick: Covariance, slow: Covariance): void {
    const { kernels } = this.context;
    const { mixture, work } = this;
    mixture.follow(quick, slow, this.edge);
    this.findLoneShare(quick);
    this.measureCoherence(slow);
    kernels.subtract(work, this.loneShare, mixture.share);
    kernels.multiplyAdd(work, work, this.coherence, mixture.share);
    this.bands.toBins(this.share, work);
  }

  /** Gains on L + R that give C its `amount` of the centred sound. At 1, L = R = x gives √2 x. */
  extraction(out: Float32Array, amount: number): void {
    this.context.kernels.scale(out, this.share, amount * Math.SQRT1_2, 0);
  }

  /** Gains on L + R: what to add to each front to keep the power of the mid signal, once C has its part. */
  powerComplement(out: Float32Array, amount: number): void {
    const { kernels } = this.context;
    kernels.multiply(out, this.share, this.share);
    kernels.scale(out, out, -amount * amount, 1);
    kernels.squareRoot(out, out);
    kernels.scale(out, out, 0.5, -0.5);
  }

  /** A soft edge lets a source glide to C as it is panned. C takes at most what its weaker side holds, 1 − √ratio. */
  private findLoneShare(quick: Covariance): void {
    const { kernels } = this.context;
    const { bands, loneShare, work: ratio } = this;
    bands.ratio(ratio, quick.side, quick.mid);
    kernels.divide(loneShare, ratio, this.edge);
    bands.fallOff(loneShare, loneShare, 1, 2);
    kernels.squareRoot(ratio, ratio);
    kernels.scale(ratio, ratio, -1, 1);
    kernels.multiply(loneShare, loneShare, ratio);
  }

  private measureCoherence(slow: Covariance): void {
    const { kernels } = this.context;
    const { coherence, work } = this;
    kernels.divide(coherence, slow.lean, slow.mid);
    kernels.divide(work, slow.lean, slow.side);
    kernels.multiply(coherence, coherence, work);
    kernels.clamp(coherence, coherence, 0, 1);
    this.bands.raise(coherence, COHERENCE_ORDER);
  }
}
