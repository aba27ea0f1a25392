import { biquads } from './biquads.ts';
import { copy, slide } from './copy.ts';
import { fft, inverseFft, planFft } from './fft.ts';
import { interpolate, pool } from './knots.ts';
import { peak } from './peak.ts';
import { convolve, convolveSymmetric } from './products.ts';
import { staircase } from './staircase.ts';

/** The twins of the native kernels: their specification, and the engine where there is no native build. */
export const typescriptKernels = {
  copy,
  slide,
  interpolate,
  pool,
  staircase,
  peak,
  convolve,
  convolveSymmetric,
  biquads,
  planFft,
  fft,
  inverseFft,
};

export type Kernels = typeof typescriptKernels;
