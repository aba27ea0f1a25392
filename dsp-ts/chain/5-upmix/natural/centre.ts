import type { Context } from '../../../blocks/context.ts';
import type { Bands } from './bands.ts';
import type { Covariance } from './covariance.ts';
import type { Tuning } from './tuning.ts';

/** A band counts as a lone source by this power of its coherence. */
const COHERENCE_ORDER = 16;

/** Below the lowest voices, a mixture needs a ratio this many times lower. So bass with any width stays in L and R. */
const BASS_HZ = 70;
const BASS_STRICTNESS = 60;

/**
 * Finds the centred sound. A band's side-to-mid power ratio is tan² of a lone source's angle from the centre, and
 * it rises as L and R lose coherence, so one figure tells both how central and how coherent the band is.
 */
export class Centre {
  /** Per band: 1 for centred sound, falling to 0 outside `centre-width`. */
  readonly closeness: Float32Array;
  /** Per bin: the share of the mid signal, (L + R) / 2, that is centred. */
  readonly share: Float32Array;

  /** The ratio at the edge of `centre-width`. As an array, it can change while a routine repeats `follow`. */
  private readonly edge: Float32Array;
  private readonly strictness: Float32Array;
  private readonly ratio: Float32Array;
  /** The share of the mid signal that the weaker side holds. Taking more would invert that side. */
  private readonly inCommon: Float32Array;
  private readonly loneShare: Float32Array;
  private readonly mixedShare: Float32Array;
  private readonly coherence: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
    private readonly tuning: Tuning,
  ) {
    this.closeness = bands.create();
    this.share = context.grid.create();
    this.edge = bands.create();
    this.strictness = bands.create();
    bands.fallOff(this.strictness, bands.hz, BASS_HZ, 8);
    context.kernels.scale(this.strictness, this.strictness, BASS_STRICTNESS - 1, 1);
    this.ratio = bands.create();
    this.inCommon = bands.create();
    this.loneShare = bands.create();
    this.mixedShare = bands.create();
    this.coherence = bands.create();
  }

  /** A share of the stereo image. */
  setWidth(width: number): void {
    this.bands.fill(this.edge, Math.tan((width * Math.PI) / 4) ** 2);
  }

  follow(quick: Covariance, slow: Covariance): void {
    const { kernels } = this.context;
    const { bands, tuning, edge, ratio, closeness, inCommon, loneShare, mixedShare } = this;
    this.measureRatio(quick.side, quick.mid);
    kernels.squareRoot(inCommon, ratio);
    kernels.scale(inCommon, inCommon, -1, 1);

    // A lone source has a soft edge, so that it glides to C as it is panned.
    kernels.divide(ratio, ratio, edge);
    bands.fallOff(loneShare, ratio, 1, 2);
    kernels.multiply(loneShare, loneShare, inCommon);

    // In a mixture the side's power is slow to fall, so music doesn't slip into C whenever it cancels in L − R.
    kernels.multiply(ratio, quick.side, this.strictness);
    kernels.maximum(ratio, ratio, slow.side);
    this.measureRatio(ratio, quick.mid);
    kernels.divide(ratio, ratio, edge);
    bands.fallOff(closeness, ratio, tuning.mixtureEdge, tuning.edgeOrder);
    kernels.minimum(mixedShare, closeness, inCommon);

    this.measureCoherence(slow);
    kernels.subtract(loneShare, loneShare, mixedShare);
    kernels.multiplyAdd(mixedShare, loneShare, this.coherence, mixedShare);
    bands.toBins(this.share, mixedShare);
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

  /** The ratio stops at 1, where a source is hard left or right, or L and R are unrelated. */
  private measureRatio(side: Float32Array, mid: Float32Array): void {
    const { kernels } = this.context;
    kernels.minimum(this.ratio, side, mid);
    kernels.divide(this.ratio, this.ratio, mid);
  }

  private measureCoherence(slow: Covariance): void {
    const { kernels } = this.context;
    const { coherence, ratio: work } = this;
    kernels.divide(coherence, slow.lean, slow.mid);
    kernels.divide(work, slow.lean, slow.side);
    kernels.multiply(coherence, coherence, work);
    kernels.clamp(coherence, coherence, 0, 1);
    this.bands.raise(coherence, COHERENCE_ORDER);
  }
}
