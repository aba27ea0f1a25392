import type { Kernels } from '../kernels/index.ts';

/** Half a period of a sine, sampled between its ends. */
export function sineWindow(kernels: Kernels, length: number): Float32Array {
  const window = new Float32Array(length).fill(1);
  const stepRadians = Math.PI / length;
  kernels.ramp(window, window, -(Math.PI + stepRadians) / 2, (Math.PI - stepRadians) / 2);
  kernels.cosine(window, window);
  return window;
}
