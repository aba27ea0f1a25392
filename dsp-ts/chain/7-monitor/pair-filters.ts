// A mirrored pair of speakers reaches two mirrored outputs through two filters: one on the pair's sum, which both
// outputs get, and one on its difference, which the left gets in phase and the right inverted.

import type { Channels, Context } from '../../blocks/context.ts';
import type { Convolution } from '../../filters/convolution.ts';
import { taper } from '../../filters/fir-designer.ts';
import type { Kernels } from '../../kernels/index.ts';
import { type Bearing, Head, type Response } from './head.ts';
import { KEMAR } from './kemar.ts';

/** Long enough for the crosstalk's echoes to fall by some 30 dB. */
export const PAIR_FILTER_MS = 4;
const TAPERED_SHARE = 0.25;

/** Keeps each ear at the power of the speakers. */
const HEADPHONE_GAIN = Math.SQRT1_2;

/** The share of the crosstalk that is cancelled. All of it would ring, and hold only for one exact seat. */
const CANCELLED_SHARE = 0.8;

/** A notch of the ear toward the real speakers is not filled in by more than this. */
const LARGEST_CORRECTION_DB = 9;

/** near × (1 ± share × far) */
function mixEars(kernels: Kernels, near: Response, far: Response, share: number): Response {
  const [re, im] = [far.re.slice(), far.im.slice()];
  kernels.scale(re, re, share, 1);
  kernels.scale(im, im, share, 0);
  kernels.complexMultiply(re, im, re, im, near.re, near.im);
  return { re, im };
}

function quotient(kernels: Kernels, a: Response, b: Response): Response {
  const [re, im, power] = [b.re.slice(), b.im.slice(), b.re.slice()];
  kernels.sumProducts(power, re, re, im, im);
  kernels.divide(re, re, power);
  kernels.divide(im, im, power);
  kernels.scale(im, im, -1, 0);
  kernels.complexMultiply(re, im, re, im, a.re, a.im);
  return { re, im };
}

/** The convolution's responses for half the sum and half the difference of a pair. */
export interface PairFilters {
  readonly binaural: readonly Channels[];
  readonly virtual: readonly Channels[];
}

export function designPairFilters(
  context: Context,
  convolution: Convolution,
  tapCount: number,
): Record<Bearing, PairFilters> {
  const { kernels } = context;
  const head = new Head(context, Math.max(256, 4 << Math.ceil(Math.log2(tapCount))));
  const window = new Float32Array(tapCount).map((_, tap) => taper(tap / tapCount, TAPERED_SHARE));
  const filterOf = ({ re, im }: Response, gain: number): Channels => {
    head.transform.inverse(re, im);
    const taps = head.transform.frame.slice(0, tapCount);
    kernels.multiply(taps, taps, window);
    kernels.scale(taps, taps, gain, 0);
    const prepared = convolution.createResponse();
    convolution.prepare(prepared, taps);
    return prepared;
  };
  const flat = { re: head.grid.ones, im: head.grid.create() };
  const crosstalk = head.farAgainstNear('front');

  const design = (bearing: Bearing): PairFilters => {
    const { nearDb } = KEMAR[bearing];
    const far = head.farAgainstNear(bearing);
    const near = head.response(nearDb);
    const correction = head.response(
      nearDb.map((levelDb, row) => Math.min(levelDb - KEMAR.front.nearDb[row], LARGEST_CORRECTION_DB)),
    );
    return {
      binaural: [1, -1].map((sign) => filterOf(mixEars(kernels, near, far, sign), HEADPHONE_GAIN)),
      // What the ears should get, over what the two real speakers give them.
      virtual: [CANCELLED_SHARE, -CANCELLED_SHARE].map((share) =>
        filterOf(
          quotient(kernels, mixEars(kernels, correction, far, share), mixEars(kernels, flat, crosstalk, share)),
          1,
        ),
      ),
    };
  };
  const bearings = Object.keys(KEMAR) as Bearing[];
  return Object.fromEntries(bearings.map((bearing) => [bearing, design(bearing)])) as Record<Bearing, PairFilters>;
}
