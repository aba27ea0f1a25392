import { type Context, keptPerBlock } from '../../../blocks/context.ts';
import type { Bands } from './bands.ts';
import type { Covariance } from './covariance.ts';
import type { Tuning } from './tuning.ts';

/** Below the lowest voices, a mixture needs a ratio this many times lower. So bass with any width stays in L and R. */
const BASS_HZ = 55;
const BASS_STRICTNESS = 40;

/** Breadth reaches back a little and takes in the next bands, so it sees the music between a voice's harmonics. */
const BREADTH_MS = 50;

/** Against a lone source's edge, a mixture's lies at the first plus the second times the square of the breadth. */
const NARROWEST_EDGE = 0.35;
const EDGE_GROWTH = 15;

/** An edge that went on growing would let diffuse sound into C. */
const GREATEST_BREADTH = 0.65;

/** C may take this much more than the weaker side holds, because a sliver left in L and R costs loudness. */
const OVERDRAFT = 1.1;

/**
 * Finds what is centred in a band that holds several sounds. Narrow music has a low ratio itself, so only a lower one
 * shows a voice. Broad music raises the ratio even under a voice. So the edge moves out with the band's breadth.
 */
export class Mixture {
  /** Per band: 1 for centred sound, falling to 0 at an edge that stays put, or broad music would have no ambience. */
  readonly closeness: Float32Array;
  /** Per band: the share of the mid signal that is centred. */
  readonly share: Float32Array;

  private readonly strictness: Float32Array;
  /** The usual ratio around the band. */
  private readonly breadth: Float32Array;
  private readonly kept: number;
  private readonly ratio: Float32Array;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
    private readonly tuning: Tuning,
  ) {
    this.closeness = bands.create();
    this.share = bands.create();
    this.strictness = bands.create();
    bands.fallOff(this.strictness, bands.hz, BASS_HZ, 8);
    context.kernels.scale(this.strictness, this.strictness, BASS_STRICTNESS - 1, 1);
    this.breadth = bands.create();
    this.kept = keptPerBlock(context, BREADTH_MS);
    this.ratio = bands.create();
    this.work = bands.create();
  }

  reset(): void {
    this.breadth.fill(0);
  }

  /** `edge` is a lone source's ratio at the edge of `centre-width`. */
  follow(quick: Covariance, slow: Covariance, edge: Float32Array): void {
    const { kernels } = this.context;
    const { bands, tuning, breadth, kept, ratio, share, work } = this;
    // The side's power is slow to fall, so music doesn't slip into C whenever it cancels in L − R.
    kernels.multiply(ratio, quick.side, this.strictness);
    kernels.maximum(ratio, ratio, slow.side);
    bands.ratio(ratio, ratio, quick.mid);
    kernels.divide(ratio, ratio, edge);
    bands.fallOff(this.closeness, ratio, tuning.closeEdge, tuning.edgeOrder);

    bands.ratio(work, slow.side, slow.mid);
    bands.blur(work);
    kernels.mix(breadth, breadth, kept, work, 1 - kept);
    kernels.clamp(work, breadth, 0, GREATEST_BREADTH);
    kernels.multiply(work, work, work);
    kernels.scale(work, work, EDGE_GROWTH, NARROWEST_EDGE);
    kernels.divide(ratio, ratio, work);
    bands.fallOff(share, ratio, 1, tuning.edgeOrder);
    this.limitShare(quick, slow);
  }

  /** To what L and R have in common. Taking more would invert the weaker of them. */
  private limitShare(quick: Covariance, slow: Covariance): void {
    const { kernels } = this.context;
    const { share, work } = this;
    kernels.scale(work, slow.lean, -1, 0);
    kernels.maximum(work, work, slow.lean);
    kernels.maximum(work, work, quick.side);
    this.bands.ratio(work, work, quick.mid);
    kernels.scale(work, work, -OVERDRAFT, OVERDRAFT);
    kernels.minimum(share, share, work);
  }
}
