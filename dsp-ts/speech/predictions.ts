// A gain can't part a voice from music in the same bin, but a subtraction can. A held note keeps its ratio of mid to
// side, and turns by the same angle in each frame. So the side, which lacks a centred voice, and the frame before both
// predict the music in the mid. The network decides how far to trust each.

import { Part } from '../blocks/part.ts';
import type { Frame } from '../blocks/stft.ts';
import {
  added,
  type Complex,
  conjugate,
  createSpectrum,
  powerOf,
  product,
  scaled,
  subtracted,
} from '../formulas/complex.ts';
import { type Arrays, formula } from '../formulas/formula.ts';
import { BINS, createSpectrumViews, type Listening } from '../network/bands.ts';

/** Far below the power of any signal. */
export const SILENCE = 1e-14;

/** How much of a fit's sums is left after a frame. */
const KEPT = 0.82;

/** A clue that has less of the mid's power is taken for rounding noise. */
const FAINTEST_CLUE = 1e-4;

/** The sums of a least-squares fit of the mid to a clue. */
interface Fit {
  readonly cross: Complex;
  readonly power: number;
}

/** It has at most twice the power of the mid, whatever the clue does. */
const predicted = formula((fit: Fit, clue: Complex, mid: Complex) => {
  const guess = product(scaled(fit.cross, 1 / (fit.power + SILENCE)), clue);
  return scaled(guess, Math.sqrt(Math.min((2 * powerOf(mid)) / (powerOf(guess) + SILENCE), 1)));
});

const withFrame = (fit: Fit, mid: Complex, clue: Complex, weight: number): Fit => ({
  cross: added(scaled(fit.cross, KEPT), scaled(product(mid, conjugate(clue)), weight)),
  power: KEPT * fit.power + weight * (powerOf(clue) + FAINTEST_CLUE * powerOf(mid)),
});

/** A loud frame may hold a voice, so it counts for less. */
const refitted = formula((fits: readonly Fit[], mid: Complex, side: Complex, earlier: Complex): readonly Fit[] => [
  withFrame(fits[0], mid, side, 1 / Math.sqrt(powerOf(mid) + SILENCE + powerOf(side))),
  withFrame(fits[1], mid, earlier, 1 / (powerOf(mid) + SILENCE + 0.2 * powerOf(earlier))),
]);

const midAndSide = formula((left: Complex, right: Complex): readonly Complex[] => [
  added(left, right),
  subtracted(left, right),
]);

/** One of a block's frames, as the model takes it apart. */
export class Parts extends Part<Listening> {
  /** L + R and L − R. */
  readonly mid = createSpectrumViews(this.context);
  readonly side = createSpectrumViews(this.context);
  /** The mid a block earlier. */
  readonly earlier = createSpectrum(BINS);
  /** What the side and the earlier mid predict of the mid. */
  readonly bySide = createSpectrum(BINS);
  readonly byEarlier = createSpectrum(BINS);

  private readonly both = [this.mid.all, this.side.all];

  take(frame: Frame, fits: Arrays<readonly Fit[]>): void {
    const { kernels } = this.context;
    const mid = this.mid.heard;
    scaled.run(kernels, this.earlier, mid, 1);
    midAndSide.run(kernels, this.both, frame.left, frame.right);
    predicted.run(kernels, this.bySide, fits[0], this.side.heard, mid);
    predicted.run(kernels, this.byEarlier, fits[1], this.earlier, mid);
  }
}

export class Predictions {
  readonly frames: readonly Parts[];
  readonly newest: Parts;

  private readonly fits: Arrays<readonly Fit[]>;

  constructor(
    private readonly context: Listening,
    frameCount: number,
  ) {
    const sums = (): Float32Array => context.memory.floats(BINS);
    this.frames = Array.from({ length: frameCount }, () => new Parts(context));
    this.newest = this.frames[frameCount - 1];
    this.fits = [0, 1].map(() => ({ cross: { re: sums(), im: sums() }, power: sums() }));
  }

  /** A frame is predicted by fits that have not yet seen it. */
  follow(frames: readonly Frame[]): void {
    const { fits, newest } = this;
    for (let i = 0; i < frames.length; i++) this.frames[i].take(frames[i], fits);
    refitted.run(this.context.kernels, fits, fits, newest.mid.heard, newest.side.heard, newest.earlier);
  }
}
