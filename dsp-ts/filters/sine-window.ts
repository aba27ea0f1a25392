import { formula } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';

const sine = formula((radians: number) => Math.sin(radians));

/** Half a period of a sine, sampled between its ends. */
export function sineWindow(kernels: Kernels, length: number): Float32Array {
  const window = new Float32Array(length);
  const firstRadians = Math.PI / (2 * length);
  kernels.interpolate(window, Float32Array.of(firstRadians, Math.PI - firstRadians), Int32Array.of(0, length - 1));
  sine.run(kernels, window, window);
  return window;
}
