import { biquads } from './biquads.ts';
import * as copies from './copy.ts';
import { envelope } from './envelope.ts';
import { fft, inverseFft, planFft } from './fft.ts';
import * as knots from './knots.ts';
import * as matrices from './matrix.ts';
import { peak } from './peak.ts';
import * as products from './products.ts';
import * as slices from './slices.ts';
import { staircase } from './staircase.ts';

/** The twins of the native kernels: their specification, and the engine where there is no native build. */
export const typescriptKernels = {
  ...copies,
  ...knots,
  staircase,
  peak,
  ...slices,
  ...products,
  ...matrices,
  biquads,
  envelope,
  planFft,
  fft,
  inverseFft,
};

export type Kernels = typeof typescriptKernels;
