// Loudness to ITU-R BS.1770-4.

import type { Channels, FilterContext } from '../blocks/context.ts';
import { gainFromDb, powerDb } from '../blocks/units.ts';
import { Iir } from '../filters/iir.ts';
import { plusScaled, sumOfProducts } from '../formulas/arithmetic.ts';
import { type Layout, SPEAKER } from '../layouts.ts';

/** The analogue filters whose 48 kHz versions the standard lists. */
const SHELF_HZ = 1681.9745;
const SHELF_DAMPING = 1 / 0.70717524;
const SHELF_GAIN = gainFromDb(3.9998439);
const SHELF_BAND_GAIN = SHELF_GAIN ** 0.49966677;
const HIGH_PASS_HZ = 38.135471;
const HIGH_PASS_DAMPING = 1 / 0.50032704;

/** Speakers at ear level, from 60° to 120°, count for more. */
const SIDE_WEIGHT = 1.41;
const SIDE_SPEAKERS = [SPEAKER.Ls, SPEAKER.Rs, SPEAKER.Lw, SPEAKER.Rw];

export const weightOf = (speakerIndex: number): number => (SIDE_SPEAKERS.includes(speakerIndex) ? SIDE_WEIGHT : 1);

export function kWeighting(context: FilterContext, channels = 1): Iir {
  const filter = new Iir(context, 2, channels);
  filter.tune(0, filter.warp(SHELF_HZ), SHELF_DAMPING, 1, SHELF_BAND_GAIN * SHELF_DAMPING, SHELF_GAIN);
  // The standard's high-pass has the numerator 1, −2, 1, which gives it this gain.
  const corner = filter.warp(HIGH_PASS_HZ);
  filter.tune(1, corner, HIGH_PASS_DAMPING, 0, 0, 1 + HIGH_PASS_DAMPING * corner + corner * corner);
  return filter;
}

/** The loudness of a weighted mean square, in LUFS. */
export function lufsOf(power: number): number {
  return -0.691 + powerDb(power);
}

/** The K-weighted energy of a set of channels. */
export class Loudness {
  /** By speaker index. */
  private readonly filters: readonly Iir[];
  private readonly weights: readonly number[];
  private readonly weighted: Float32Array;
  private readonly sum = new Float32Array(1);

  constructor(
    private readonly context: FilterContext,
    indices: number,
  ) {
    this.weighted = new Float32Array(context.blockFrames);
    this.weights = Array.from({ length: indices }, (_, speakerIndex) => weightOf(speakerIndex));
    this.filters = this.weights.map(() => kWeighting(context));
  }

  /** Adds the energy of the frames of this pass to a cell. `channels` are by speaker index. */
  addEnergy(total: Float32Array, channels: Channels, layout: Layout): void {
    const { kernels, clock } = this.context;
    const { weighted, sum } = this;
    for (let i = 0; i < layout.indices.length; i++) {
      const speakerIndex = layout.indices[i];
      if (speakerIndex === SPEAKER.LFE) continue;
      this.filters[speakerIndex].filter(weighted, channels[speakerIndex]);
      sumOfProducts.run(kernels, sum, weighted, weighted, clock.span);
      plusScaled.run(kernels, total, total, sum, this.weights[speakerIndex]);
    }
  }
}
