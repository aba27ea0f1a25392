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
  private readonly ones: Float32Array;
  private readonly centres: Int32Array;
  private readonly below: Float32Array;
  private readonly above: Float32Array;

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
    this.ones = this.create().fill(1);
    this.below = this.create();
    this.above = this.create();
  }

  /** An array with a place for each band. */
  create(): Float32Array {
    return new Float32Array(this.centres.length);
  }

  /** Quicker than the array's own `fill`. */
  fill(out: Float32Array, value: number): void {
    this.kernels.scale(out, this.ones, value, 0);
  }

  fromBins(perBand: Float32Array, perBin: Float32Array): void {
    this.kernels.pool(perBand, perBin, this.centres);
  }

  toBins(perBin: Float32Array, perBand: Float32Array): void {
    this.kernels.interpolate(perBin, perBand, this.centres);
  }

  /** Averages each band with its two neighbours. Beyond the ends there is 0. */
  blur(values: Float32Array): void {
    const { kernels, below, above } = this;
    kernels.copy(below, 1, values, 0, values.length - 1);
    kernels.copy(above, 0, values, 1, values.length - 1);
    kernels.add(values, values, below);
    kernels.mix(values, values, 1 / 3, above, 1 / 3);
  }

  /** It stops at 1, where a source is hard left or right, or L and R are unrelated. */
  ratio(out: Float32Array, side: Float32Array, mid: Float32Array): void {
    this.kernels.minimum(out, side, mid);
    this.kernels.divide(out, out, mid);
  }

  /** To the power of `order`, which is a power of two. */
  raise(values: Float32Array, order: number): void {
    for (let power = 1; power < order; power *= 2) this.kernels.multiply(values, values, values);
  }

  /** 1 / (1 + (value / edge)^order): 1 for small values, and ½ at the edge. */
  fallOff(out: Float32Array, values: Float32Array, edge: number, order: number): void {
    const { kernels, ones } = this;
    kernels.scale(out, values, 1 / edge, 0);
    this.raise(out, order);
    kernels.add(out, out, ones);
    kernels.divide(out, ones, out);
  }
}
