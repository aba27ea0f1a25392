import { limited } from '../blocks/units.ts';
import type { Kernels } from '../kernels/index.ts';

/** The frequencies of the bins of a transform, from 0 Hz to half the sample rate. */
export class Grid {
  readonly bins: number;
  readonly spacingHz: number;
  readonly hz: Float32Array;
  readonly ones: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    sampleRateHz: number,
    readonly frameSize: number,
  ) {
    this.bins = frameSize / 2 + 1;
    this.spacingHz = sampleRateHz / frameSize;
    this.hz = this.create();
    kernels.interpolate(this.hz, Float32Array.of(0, sampleRateHz / 2), Int32Array.of(0, this.bins - 1));
    this.ones = this.create().fill(1);
  }

  /** An array with a place for each bin. */
  create(): Float32Array {
    return new Float32Array(this.bins);
  }

  /** The first bin at or above a frequency, or the end of the array. */
  binFrom(frequencyHz: number): number {
    return limited(Math.ceil(frequencyHz / this.spacingHz), 0, this.bins);
  }

  /** The gains of a Linkwitz-Riley high-pass of `order` × 6 dB per octave. The order is a power of two. */
  highPass(out: Float32Array, cornerHz: number, order: number): Float32Array {
    const { kernels, ones } = this;
    kernels.divide(out, ones, this.hz);
    kernels.scale(out, out, cornerHz, 0);
    for (let power = 1; power < order; power *= 2) kernels.multiply(out, out, out);
    kernels.add(out, out, ones);
    kernels.divide(out, ones, out);
    return out;
  }

  /** What that high-pass leaves. */
  lowPass(out: Float32Array, cornerHz: number, order: number): Float32Array {
    this.kernels.subtract(out, this.ones, this.highPass(out, cornerHz, order));
    return out;
  }
}
