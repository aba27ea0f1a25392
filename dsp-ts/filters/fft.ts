import { PLAN_FLOATS_PER_SAMPLE } from '../kernels/fft.ts';
import type { Kernels } from '../kernels/index.ts';

/** Transforms of one size share a plan, which then stays in the cache. It holds nothing from one call to the next. */
const PLANS = new WeakMap<Kernels, Float32Array[]>();

/** A real FFT of one size, and a frame for it to work in. */
export class Fft {
  readonly frame: Float32Array;
  private readonly plan: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    frameSize: number,
  ) {
    this.frame = new Float32Array(frameSize);
    const plans = PLANS.get(kernels) ?? [];
    const known = plans.find((plan) => plan.length === frameSize * PLAN_FLOATS_PER_SAMPLE);
    this.plan = known ?? new Float32Array(frameSize * PLAN_FLOATS_PER_SAMPLE);
    if (known) return;
    kernels.planFft(this.plan);
    PLANS.set(kernels, [...plans, this.plan]);
  }

  forward(re: Float32Array, im: Float32Array, samples: Float32Array = this.frame): void {
    this.kernels.fft(re, im, samples, this.plan);
  }

  /** Fills `frame`. */
  inverse(re: Float32Array, im: Float32Array): void {
    this.kernels.inverseFft(this.frame, re, im, this.plan);
  }
}
