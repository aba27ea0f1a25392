// A model counts in the bins of a `studio` frame, whatever the sample rate. At 44.1 kHz a voice then seems 9 % higher
// than at 48, and the models were trained on such shifts.

import type { Context } from '../blocks/context.ts';
import type { Spectrum } from '../formulas/complex.ts';
import type { NetworkContext } from './network.ts';

/** What a model is built from. Its `grid` is that of `studio`. */
export type Listening = NetworkContext & Pick<Context, 'grid'>;

/** At 48 kHz, those up to 12 kHz. */
export const BINS = 513;
export const BANDS = 96;

/** Up to here, about 1 kHz, each bin is a band, so that harmonics stand apart. */
const SINGLE_BINS = 44;

/** The bin at the middle of each band. */
export const KNOTS = Int32Array.from({ length: BANDS }, (_, band) => {
  const way = (band - SINGLE_BINS) / (BANDS - 1 - SINGLE_BINS);
  return way < 0 ? band : Math.round(SINGLE_BINS * ((BINS - 1) / SINGLE_BINS) ** way);
});

/** One array, seen as far as the frame's bins go, and as far as the model's do. */
export interface Views<Value> {
  readonly all: Value;
  readonly heard: Value;
}

export function createViews({ memory, grid }: Listening): Views<Float32Array> {
  const array = memory.floats(Math.max(grid.bins, BINS));
  return { all: array.subarray(0, grid.bins), heard: array.subarray(0, BINS) };
}

export function createSpectrumViews(context: Listening): Views<Spectrum> {
  const [re, im] = [createViews(context), createViews(context)];
  return { all: { re: re.all, im: im.all }, heard: { re: re.heard, im: im.heard } };
}
