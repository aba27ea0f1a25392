import { PLAN_FLOATS_PER_SAMPLE } from '../kernels/fft.ts';
import type { Kernels } from '../kernels/index.ts';

/** A real FFT of one size, and a frame for it to work in. */
export class Transform {
  readonly frame: Float32Array;
  private readonly plan: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    frameSize: number,
  ) {
    this.frame = new Float32Array(frameSize);
    this.plan = new Float32Array(frameSize * PLAN_FLOATS_PER_SAMPLE);
    kernels.planFft(this.plan);
  }

  forward(re: Float32Array, im: Float32Array, samples: Float32Array = this.frame): void {
    this.kernels.fft(re, im, samples, this.plan);
  }

  /** Fills `frame`. */
  inverse(re: Float32Array, im: Float32Array): void {
    this.kernels.inverseFft(this.frame, re, im, this.plan);
  }
}
