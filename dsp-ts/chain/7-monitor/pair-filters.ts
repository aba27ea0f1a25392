// A mirrored pair of speakers reaches two mirrored outputs through two filters: one on the pair's sum, which both
// outputs get, and one on its difference, which the left gets in phase and the right inverted.

import type { Bearing } from '../../bearings.ts';
import type { Channels, Context } from '../../blocks/context.ts';
import type { Convolution } from '../../filters/convolution.ts';
import { taper } from '../../filters/fir-designer.ts';
import { times } from '../../formulas/arithmetic.ts';
import { type Complex, conjugate, createSpectrum, powerOf, product, scaled } from '../../formulas/complex.ts';
import { formula } from '../../formulas/formula.ts';
import { Head } from './head.ts';
import { KEMAR } from './kemar.ts';

/** Long enough for the crosstalk's echoes to fall by some 30 dB. */
export const PAIR_FILTER_MS = 4;
const TAPERED_SHARE = 0.25;

/** Keeps each ear at the power of the speakers. */
const HEADPHONE_GAIN = Math.SQRT1_2;

/** The share of the crosstalk that is cancelled. All of it would ring, and hold only for one exact listening position. */
const CANCELLED_SHARE = 0.8;

/** A notch of the ear toward the real speakers is not filled in by more than this. */
const LARGEST_CORRECTION_DB = 9;

/** Against the near ear alone: what an ear gets of a pair's sum at a share of 1, and of its difference at −1. */
const withFar = (far: Complex, share: number): Complex => ({ re: 1 + share * far.re, im: share * far.im });

const binaural = formula((near: Complex, far: Complex, sign: number) =>
  scaled(product(near, withFar(far, sign)), HEADPHONE_GAIN),
);

/** What the ears should get, over what the two real speakers give them. */
const virtual = formula((correction: Complex, far: Complex, crosstalk: Complex, sign: number) => {
  const wanted = product(correction, withFar(far, sign * CANCELLED_SHARE));
  const given = withFar(crosstalk, sign * CANCELLED_SHARE);
  return scaled(product(wanted, conjugate(given)), 1 / powerOf(given));
});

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
  const gains = createSpectrum(head.grid.bins);
  const taps = new Float32Array(tapCount);
  const sumAndDifference = (findGains: (sign: number) => void): Channels[] =>
    [1, -1].map((sign) => {
      findGains(sign);
      head.transform.inverse(gains.re, gains.im);
      times.run(kernels, taps, head.transform.frame.subarray(0, tapCount), window);
      const response = convolution.createResponse();
      convolution.prepare(response, taps);
      return response;
    });
  const crosstalk = head.farAgainstNear('front');

  const design = (bearing: Bearing): PairFilters => {
    const { nearDb } = KEMAR[bearing];
    const far = head.farAgainstNear(bearing);
    const near = head.response(nearDb);
    const correction = head.response(
      nearDb.map((levelDb, row) => Math.min(levelDb - KEMAR.front.nearDb[row], LARGEST_CORRECTION_DB)),
    );
    return {
      binaural: sumAndDifference((sign) => binaural.run(kernels, gains, near, far, sign)),
      virtual: sumAndDifference((sign) => virtual.run(kernels, gains, correction, far, crosstalk, sign)),
    };
  };
  const bearings = Object.keys(KEMAR) as Bearing[];
  return Object.fromEntries(bearings.map((bearing) => [bearing, design(bearing)])) as Record<Bearing, PairFilters>;
}
