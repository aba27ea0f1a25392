import { PLAN_FLOATS_PER_SAMPLE } from '../kernels/fft.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Context } from './context.ts';
import type { Spectrum } from './spectrum.ts';

/**
 * The short-time Fourier transform: frames of two blocks, a block apart, with a sine window on the way in and again
 * on the way out. A signal comes back one block late, and gains that change between frames crossfade over a block.
 */
export class Stft {
  private readonly kernels: Kernels;
  private readonly plan: Float32Array;
  private readonly frame: Float32Array;
  private readonly firstHalf: Float32Array;
  private readonly secondHalf: Float32Array;
  private readonly fadeIn: Float32Array;
  private readonly fadeOut: Float32Array;

  constructor({ kernels, blockFrames }: Context) {
    const size = 2 * blockFrames;
    this.kernels = kernels;
    this.plan = new Float32Array(size * PLAN_FLOATS_PER_SAMPLE);
    kernels.planFft(this.plan);
    this.frame = new Float32Array(size);
    this.firstHalf = this.frame.subarray(0, blockFrames);
    this.secondHalf = this.frame.subarray(blockFrames);
    this.fadeIn = new Float32Array(blockFrames).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / size));
    this.fadeOut = this.fadeIn.slice().reverse();
  }

  analyse(out: Spectrum, earlier: Float32Array, later: Float32Array): void {
    this.kernels.multiply(this.firstHalf, earlier, this.fadeIn);
    this.kernels.multiply(this.secondHalf, later, this.fadeOut);
    this.kernels.fft(out.re, out.im, this.frame, this.plan);
  }

  /** `overlap` carries the second half of each frame over to the next block: one for each signal. */
  synthesise(out: Float32Array, spectrum: Spectrum, overlap: Float32Array): void {
    this.kernels.inverseFft(this.frame, spectrum.re, spectrum.im, this.plan);
    this.kernels.multiplyAdd(out, this.firstHalf, this.fadeIn, overlap);
    this.kernels.multiply(overlap, this.secondHalf, this.fadeOut);
  }
}
