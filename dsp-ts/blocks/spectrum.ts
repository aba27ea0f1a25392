import type { Kernels } from '../kernels/index.ts';
import type { Context } from './context.ts';

/** The complex bins of one frame. Each `set…` method may take this spectrum as an operand. */
export class Spectrum {
  readonly re: Float32Array;
  readonly im: Float32Array;
  private readonly kernels: Kernels;

  constructor(context: Context) {
    this.kernels = context.kernels;
    this.re = context.grid.create();
    this.im = context.grid.create();
  }

  setSum(a: Spectrum, b: Spectrum): void {
    this.kernels.add(this.re, a.re, b.re);
    this.kernels.add(this.im, a.im, b.im);
  }

  setScaled(a: Spectrum, gain: number): void {
    this.kernels.scale(this.re, a.re, gain, 0);
    this.kernels.scale(this.im, a.im, gain, 0);
  }

  setWeighted(a: Spectrum, gains: Float32Array): void {
    this.kernels.multiply(this.re, a.re, gains);
    this.kernels.multiply(this.im, a.im, gains);
  }

  setWeightedSum(a: Spectrum, gainsA: Float32Array, b: Spectrum, gainsB: Float32Array): void {
    this.kernels.sumProducts(this.re, a.re, gainsA, b.re, gainsB);
    this.kernels.sumProducts(this.im, a.im, gainsA, b.im, gainsB);
  }

  setProduct(a: Spectrum, b: Spectrum): void {
    this.kernels.complexMultiply(this.re, this.im, a.re, a.im, b.re, b.im);
  }

  magnitude(out: Float32Array): void {
    this.crossPower(out, this);
    this.kernels.squareRoot(out, out);
  }

  /** The in-phase power that this spectrum shares with another, per bin; with itself, its power. */
  crossPower(out: Float32Array, other: Spectrum): void {
    this.kernels.sumProducts(out, this.re, other.re, this.im, other.im);
  }

  addCrossPower(out: Float32Array, other: Spectrum): void {
    this.kernels.multiplyAdd(out, this.re, other.re, out);
    this.kernels.multiplyAdd(out, this.im, other.im, out);
  }
}
