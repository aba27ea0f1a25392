import { clamp } from '../blocks/units.ts';
import { formula } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';

/** The gain of a Linkwitz-Riley high-pass of `order` × 6 dB per octave. The order is 2, 4 or 8. */
export const highPassGain = formula((frequencyHz: number, cornerHz: number, order: number) => {
  const square = (cornerHz / frequencyHz) ** 2;
  return 1 / (1 + (order > 4 ? square ** 4 : order > 2 ? square ** 2 : square));
});

/** The frequencies of the bins of a transform, from 0 Hz to half the sample rate. */
export class Grid {
  readonly bins: number;
  readonly spacingHz: number;
  readonly hz: Float32Array;
  readonly ones: Float32Array;
  readonly zeros: Float32Array;

  constructor(
    kernels: Kernels,
    sampleRateHz: number,
    readonly frameSize: number,
  ) {
    this.bins = frameSize / 2 + 1;
    this.spacingHz = sampleRateHz / frameSize;
    this.hz = this.create();
    kernels.interpolate(this.hz, Float32Array.of(0, sampleRateHz / 2), Int32Array.of(0, this.bins - 1));
    this.ones = this.create().fill(1);
    this.zeros = this.create();
  }

  /** An array with a place for each bin. */
  create(): Float32Array {
    return new Float32Array(this.bins);
  }

  /** The first bin at or above a frequency, or the end of the array. */
  binFrom(frequencyHz: number): number {
    return clamp(Math.ceil(frequencyHz / this.spacingHz), 0, this.bins);
  }
}
