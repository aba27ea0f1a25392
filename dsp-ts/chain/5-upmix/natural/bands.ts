import type { Context } from '../../../blocks/context.ts';
import type { Kernels } from '../../../kernels/index.ts';

/** Narrower bands part a voice from music a little better, but their gains flicker more. */
const SPACING_ERB = 0.3;

/** The width of the ear's filter at a frequency, after Glasberg and Moore. */
function erbHz(frequencyHz: number): number {
  return 24.7 + 0.108 * frequencyHz;
}

/** Overlapping bands that widen as the ear's do. Steering is decided per band, and applied per bin. */
export class Bands {
  readonly hz: Float32Array;
  private readonly kernels: Kernels;
  private readonly centres: Int32Array;

  constructor(context: Context) {
    const { spacingHz } = context.grid;
    const lastBin = context.grid.bins - 1;
    const centres: number[] = [];
    for (let bin = 0; bin < lastBin; ) {
      centres.push(bin);
      bin += Math.max(1, Math.round((SPACING_ERB * erbHz(bin * spacingHz)) / spacingHz));
    }
    this.kernels = context.kernels;
    this.centres = Int32Array.from([...centres, lastBin]);
    this.hz = Float32Array.from(this.centres, (bin) => bin * spacingHz);
  }

  /** An array with a place for each band. */
  create(): Float32Array {
    return new Float32Array(this.centres.length);
  }

  fromBins(perBand: Float32Array, perBin: Float32Array): void {
    this.kernels.pool(perBand, perBin, this.centres);
  }

  toBins(perBin: Float32Array, perBand: Float32Array): void {
    this.kernels.interpolate(perBin, perBand, this.centres);
  }
}
