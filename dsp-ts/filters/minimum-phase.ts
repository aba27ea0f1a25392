import type { Kernels } from '../kernels/index.ts';
import type { Transform } from './transform.ts';

/** The phase of the quickest filter whose gains have these natural logarithms. It comes from the cepstrum, and allocates. */
export function minimumPhase(
  kernels: Kernels,
  transform: Transform,
  radians: Float32Array,
  logGains: Float32Array,
): void {
  const { frame } = transform;
  transform.inverse(logGains, radians.fill(0));
  frame.fill(0, frame.length / 2);
  transform.forward(new Float32Array(logGains.length), radians);
  kernels.scale(radians, radians, 2, 0);
}

/** Sets complex numbers to these magnitudes and angles. `im` may be the array of angles. */
export function fromPolar(
  kernels: Kernels,
  re: Float32Array,
  im: Float32Array,
  gains: Float32Array,
  radians: Float32Array,
): void {
  kernels.cosine(re, radians);
  kernels.scale(im, radians, 1, -Math.PI / 2);
  kernels.cosine(im, im);
  kernels.multiply(re, re, gains);
  kernels.multiply(im, im, gains);
}
