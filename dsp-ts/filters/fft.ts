import { shared } from '../blocks/shared.ts';
import { PLAN_FLOATS_PER_SAMPLE } from '../kernels/fft.ts';
import type { Kernels } from '../kernels/index.ts';

/** A real FFT of one size, and a frame for it to work in. */
export class Fft {
  readonly frame: Float32Array;
  private readonly plan: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    frameSize: number,
  ) {
    this.frame = new Float32Array(frameSize);
    // Transforms of one size share a plan, which then stays in the cache. It holds nothing from one call to the next.
    this.plan = shared(kernels, `plan ${frameSize}`, () => {
      const plan = new Float32Array(frameSize * PLAN_FLOATS_PER_SAMPLE);
      kernels.planFft(plan);
      return plan;
    });
  }

  forward(re: Float32Array, im: Float32Array, samples: Float32Array = this.frame): void {
    this.kernels.fft(re, im, samples, this.plan);
  }

  /** Fills `frame`. */
  inverse(re: Float32Array, im: Float32Array): void {
    this.kernels.inverseFft(this.frame, re, im, this.plan);
  }
}

/** For parts that are done with its `frame` before they call anything else. */
export function sharedFft(kernels: Kernels, frameSize: number): Fft {
  return shared(kernels, `transform ${frameSize}`, () => new Fft(kernels, frameSize));
}
