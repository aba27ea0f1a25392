// The pair as points z = ((R − L) + i (L + R)) / √2. So Im z is the mid signal, and Re z the side signal, inverted.

import { type Channels, createChannels } from '../../blocks/context.ts';
import type { Kernels } from '../../kernels/index.ts';
import { dotOf, peakOf } from '../sums.ts';
import type { Figures } from './targets.ts';

export type PlaneFigures = Pick<Figures, 'width' | 'mean-width' | 'loudness' | 'outliers'>;

/** Turns a comparison with 1 into a step, which the kernels can count. */
const STEEPNESS = 1e6;

/** −180 dBFS. */
const SILENT_PEAK = 1e-9;

/** Each segment is normalised to a largest |z| of 1, and then counts by that peak: a pause doesn't count at all. */
export class PlaneTally {
  peaks = 0;
  readonly sums = { width: 0, 'mean-width': 0, loudness: 0, outliers: 0 };

  get figures(): PlaneFigures {
    const means = Object.entries(this.sums).map(([name, sum]) => [name, sum && sum / this.peaks]);
    return Object.fromEntries(means);
  }
}

export class Plane {
  private readonly ones: Float32Array;
  private readonly buffers: Channels;

  /** `ellipse` is a, in Re²/a² + Im² ≤ 1. */
  constructor(
    private readonly kernels: Kernels,
    longestFrames: number,
    private readonly ellipse = 1,
  ) {
    this.ones = new Float32Array(longestFrames).fill(1);
    this.buffers = createChannels(2, longestFrames);
  }

  /** Adds one segment to the tally. */
  measure(tally: PlaneTally, mid: Float32Array, side: Float32Array): void {
    const { kernels } = this;
    const { sums } = tally;
    const [ones, squares, work] = [this.ones, ...this.buffers].map((buffer) => buffer.subarray(0, mid.length));
    const meanOf = (signal: Float32Array): number => dotOf(kernels, signal, ones) / mid.length;
    kernels.sumProducts(squares, mid, mid, side, side);
    const peak = Math.sqrt(peakOf(kernels, squares));
    if (peak < SILENT_PEAK) return;
    tally.peaks += peak;
    sums.width += peakOf(kernels, side);
    kernels.squareRoot(work, squares);
    sums.loudness += meanOf(work);

    kernels.multiply(work, side, side);
    kernels.mix(squares, squares, STEEPNESS / peak ** 2, work, (STEEPNESS * (this.ellipse ** -2 - 1)) / peak ** 2);
    kernels.scale(squares, squares, 1, -STEEPNESS);
    kernels.clamp(squares, squares, 0, 1);
    sums.outliers += 100 * peak * meanOf(squares);
    kernels.squareRoot(work, work);
    sums['mean-width'] += meanOf(work);
  }
}
