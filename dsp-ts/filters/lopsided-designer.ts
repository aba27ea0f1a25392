import type { Context } from '../blocks/context.ts';
import type { Spectrum } from '../formulas/complex.ts';
import { formula } from '../formulas/formula.ts';
import { taper } from './fir-designer.ts';
import { Transform } from './transform.ts';

/** The outer share of each side that fades out. */
const EARLY_TAPERED_SHARE = 0.5;
const TAPERED_SHARE = 0.75;

const windowed = formula(
  (parts: readonly number[], windows: readonly number[]) => parts[0] * windows[0] + parts[1] * windows[1],
);

/**
 * Makes FIR taps that start only `earlyFrames` before their main one. What would come earlier still is mirrored onto
 * the late side. That keeps the in-phase part of the response, and changes the part in quadrature.
 */
export class LopsidedDesigner {
  readonly taps: Float32Array;

  private readonly transform: Transform;
  private readonly zeros: Float32Array;
  /** The taps for the real part of the response and for the imaginary part, and a window for each. */
  private readonly parts: readonly Float32Array[];
  private readonly windows: readonly Float32Array[];

  constructor(
    private readonly context: Context,
    private readonly earlyFrames: number,
  ) {
    const { kernels, grid, reachFrames } = context;
    this.taps = new Float32Array(earlyFrames + 1 + reachFrames);
    this.transform = new Transform(kernels, grid.frameSize);
    this.zeros = grid.create();
    this.parts = [this.taps.slice(), this.taps.slice()];
    this.windows = [1, 0].map((mirrors) =>
      this.taps.map((_, tap) => {
        const distance = Math.abs(tap - earlyFrames);
        const inPlace = distance > earlyFrames ? 0 : taper(distance / (earlyFrames + 1), EARLY_TAPERED_SHARE);
        const weight = mirrors && tap > earlyFrames ? 2 - inPlace : inPlace;
        return weight * taper(distance / (reachFrames + 1), TAPERED_SHARE);
      }),
    );
  }

  /** The taps stay valid until the next call. */
  tapsFor(response: Spectrum): Float32Array {
    const { kernels, reachFrames } = this.context;
    const { transform, zeros, parts, earlyFrames } = this;
    const { frame } = transform;
    for (let i = 0; i < (earlyFrames > 0 ? 2 : 1); i++) {
      transform.inverse(i === 0 ? response.re : zeros, i === 0 ? zeros : response.im);
      kernels.copy(parts[i], 0, frame, frame.length - earlyFrames, earlyFrames);
      kernels.copy(parts[i], earlyFrames, frame, 0, reachFrames + 1);
    }
    windowed.run(kernels, this.taps, parts, this.windows);
    return this.taps;
  }
}
