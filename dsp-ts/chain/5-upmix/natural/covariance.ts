import { type Context, keptPerBlock } from '../../../blocks/context.ts';
import type { Spectrum } from '../../../blocks/spectrum.ts';
import type { Bands } from './bands.ts';

/** Far below any signal. It keeps ratios of powers finite in digital silence, and makes silence count as centred. */
const POWER_FLOOR = 1e-24;

/** The power of L and R in each band, and the power that they share: all that the steering knows of the image. */
export class Covariance {
  readonly left: Float32Array;
  readonly right: Float32Array;
  readonly cross: Float32Array;

  constructor(bands: Bands) {
    this.left = bands.create();
    this.right = bands.create();
    this.cross = bands.create();
  }
}

/** The covariance of the newest frame alone. */
export class FrameCovariance extends Covariance {
  private readonly perBin: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly bands: Bands,
  ) {
    super(bands);
    this.perBin = context.grid.create();
  }

  measure(left: Spectrum, right: Spectrum): void {
    this.pool(this.left, left, left);
    this.pool(this.right, right, right);
    this.pool(this.cross, left, right);
  }

  private pool(out: Float32Array, a: Spectrum, b: Spectrum): void {
    a.crossPower(this.perBin, b);
    this.bands.fromBins(out, this.perBin);
    this.context.kernels.scale(out, out, 1, POWER_FLOOR);
  }
}

/** A leaky average of the frames. */
export class SmoothedCovariance extends Covariance {
  private readonly kept: number;

  constructor(
    private readonly context: Context,
    bands: Bands,
    timeConstantMs: number,
  ) {
    super(bands);
    // With a low latency the steering only sees what has passed, so it must be quicker.
    this.kept = keptPerBlock(context, context.wholeBlocks ? timeConstantMs : timeConstantMs / 2);
  }

  reset(): void {
    this.left.fill(0);
    this.right.fill(0);
    this.cross.fill(0);
  }

  follow(frame: Covariance): void {
    const { kernels } = this.context;
    kernels.mix(this.left, this.left, this.kept, frame.left, 1 - this.kept);
    kernels.mix(this.right, this.right, this.kept, frame.right, 1 - this.kept);
    kernels.mix(this.cross, this.cross, this.kept, frame.cross, 1 - this.kept);
  }
}
