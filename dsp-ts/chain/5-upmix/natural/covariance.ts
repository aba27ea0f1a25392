import type { Frame } from '../../../blocks/analyser.ts';
import { type Context, keptPerBlock } from '../../../blocks/context.ts';
import type { Bands } from './bands.ts';

/** Far below any signal. In digital silence they keep ratios finite and averages normal, and make it count as centred. */
const MID_FLOOR = 1e-22;
const SIDE_FLOOR = 1e-36;

/** All that the steering knows of the image, for each band. */
export class Covariance {
  /** The power of L + R, and of L − R. */
  readonly mid: Float32Array;
  readonly side: Float32Array;
  /** The power that those two share, which is that of L less that of R. */
  readonly lean: Float32Array;

  constructor(bands: Bands) {
    this.mid = bands.create();
    this.side = bands.create();
    this.lean = bands.create();
  }
}

/** The covariance of the newest block's frames alone. */
export class BlockCovariance extends Covariance {
  private readonly perBin: Float32Array;
  private readonly shared: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
  ) {
    super(bands);
    this.perBin = context.grid.create();
    this.shared = bands.create();
  }

  measure(frames: readonly Frame[]): void {
    const { kernels } = this.context;
    const { mid, side, lean, shared } = this;
    this.pool(mid, frames, 'left', 'left');
    this.pool(side, frames, 'right', 'right');
    this.pool(shared, frames, 'left', 'right');
    kernels.subtract(lean, mid, side);
    kernels.scale(lean, lean, 1, SIDE_FLOOR);
    kernels.add(side, mid, side);
    kernels.mix(mid, side, 1, shared, 2);
    kernels.mix(side, side, 1, shared, -2);
    kernels.clamp(mid, mid, MID_FLOOR, Infinity);
    kernels.clamp(side, side, SIDE_FLOOR, Infinity);
  }

  private pool(out: Float32Array, frames: readonly Frame[], a: keyof Frame, b: keyof Frame): void {
    const { perBin } = this;
    frames[0][a].crossPower(perBin, frames[0][b]);
    for (let i = 1; i < frames.length; i++) frames[i][a].addCrossPower(perBin, frames[i][b]);
    this.bands.fromBins(out, perBin);
  }
}

/** A leaky average of the blocks. */
export class SmoothedCovariance extends Covariance {
  private readonly kept: number;

  constructor(
    private readonly context: Context,
    bands: Bands,
    timeConstantMs: number,
  ) {
    super(bands);
    this.kept = keptPerBlock(context, timeConstantMs);
  }

  reset(): void {
    this.mid.fill(0);
    this.side.fill(0);
    this.lean.fill(0);
  }

  follow(block: Covariance): void {
    const { kernels } = this.context;
    kernels.mix(this.mid, this.mid, this.kept, block.mid, 1 - this.kept);
    kernels.mix(this.side, this.side, this.kept, block.side, 1 - this.kept);
    kernels.mix(this.lean, this.lean, this.kept, block.lean, 1 - this.kept);
  }
}
