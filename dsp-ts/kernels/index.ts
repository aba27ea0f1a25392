import { biquads } from './biquads.ts';
import { copy, slide } from './copy.ts';
import * as elementwise from './elementwise.ts';
import { fft, inverseFft, planFft } from './fft.ts';
import { interpolate, pool } from './knots.ts';
import { peak } from './peak.ts';
import { convolve, convolveSymmetric, dot } from './products.ts';
import { staircase } from './staircase.ts';

/** The twins of the native kernels: their specification, and the engine where there is no native build. */
export const typescriptKernels = {
  ...elementwise,
  copy,
  slide,
  interpolate,
  pool,
  staircase,
  dot,
  peak,
  convolve,
  convolveSymmetric,
  biquads,
  planFft,
  fft,
  inverseFft,
};

export type Kernels = typeof typescriptKernels;
