import { Part } from '../../../blocks/part.ts';
import type { Grid } from '../../../filters/grid.ts';

/** Narrower bands part a voice from music a little better, but their gains flicker more. */
const SPACING_ERB = 0.3;

/** The width of the ear's filter at a frequency, after Glasberg and Moore. */
function erbHz(frequencyHz: number): number {
  return 24.7 + 0.108 * frequencyHz;
}

function centreBins({ bins, spacingHz }: Grid): Int32Array {
  const centres: number[] = [];
  for (
    let bin = 0;
    bin < bins - 1;
    bin += Math.max(1, Math.round((SPACING_ERB * erbHz(bin * spacingHz)) / spacingHz))
  ) {
    centres.push(bin);
  }
  return Int32Array.from([...centres, bins - 1]);
}

/** Overlapping bands that widen as the ear's do. Steering is decided per band, and applied per bin. */
export class Bands extends Part {
  /** The bin at the middle of each band. */
  readonly centres = centreBins(this.context.grid);
  readonly hz = Float32Array.from(this.centres, (bin) => bin * this.context.grid.spacingHz);

  /** An array with a place for each band. */
  create(): Float32Array {
    return new Float32Array(this.centres.length);
  }

  fromBins(perBand: Float32Array, perBin: Float32Array): void {
    this.context.kernels.pool(perBand, perBin, this.centres);
  }

  toBins(perBin: Float32Array, perBand: Float32Array): void {
    this.context.kernels.interpolate(perBin, perBand, this.centres);
  }
}
