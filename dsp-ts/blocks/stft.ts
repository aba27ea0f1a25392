import { Transform } from '../filters/transform.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Context } from './context.ts';
import type { DelayLine } from './delay-line.ts';
import type { Spectrum } from './spectrum.ts';

/**
 * The short-time Fourier transform: frames of two blocks, a block apart, with a sine window on the way in and again
 * on the way out. A signal comes back one block late, and gains that change between frames crossfade over a block.
 */
export class Stft {
  private readonly kernels: Kernels;
  private readonly transform: Transform;
  private readonly firstHalf: Float32Array;
  private readonly secondHalf: Float32Array;
  private readonly fadeIn: Float32Array;
  private readonly fadeOut: Float32Array;

  constructor({ kernels, blockFrames }: Context) {
    const size = 2 * blockFrames;
    this.kernels = kernels;
    this.transform = new Transform(kernels, size);
    this.firstHalf = this.transform.frame.subarray(0, blockFrames);
    this.secondHalf = this.transform.frame.subarray(blockFrames);
    this.fadeIn = new Float32Array(blockFrames).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / size));
    this.fadeOut = this.fadeIn.slice().reverse();
  }

  /** The newest frame of a signal that is complete. The line must reach back two blocks. */
  analyse(out: Spectrum, line: DelayLine): void {
    const { kernels, firstHalf, secondHalf } = this;
    line.readComplete(firstHalf, 1);
    line.readComplete(secondHalf, 0);
    kernels.multiply(firstHalf, firstHalf, this.fadeIn);
    kernels.multiply(secondHalf, secondHalf, this.fadeOut);
    this.transform.forward(out.re, out.im);
  }

  /** Adds a frame to `out`. `overlap` carries the second half of each frame over to the next block: one for each signal. */
  synthesise(out: Float32Array, spectrum: Spectrum, overlap: Float32Array): void {
    this.transform.inverse(spectrum.re, spectrum.im);
    this.kernels.multiplyAdd(overlap, this.firstHalf, this.fadeIn, overlap);
    this.kernels.add(out, out, overlap);
    this.kernels.multiply(overlap, this.secondHalf, this.fadeOut);
  }
}
