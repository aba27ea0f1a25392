import { sineWindow } from '../filters/sine-window.ts';
import { Transform } from '../filters/transform.ts';
import { plus } from '../formulas/arithmetic.ts';
import type { Spectrum } from '../formulas/complex.ts';
import { formula } from '../formulas/formula.ts';
import type { Channels, Context } from './context.ts';

/**
 * Gains that differ from bin to bin put sidebands on a steady tone, a frame rate away from it. A second frame in each
 * block cancels the strongest of them.
 */
export const FRAMES_PER_BLOCK = 2;

/** A number from each of several hops. */
type Hops = readonly number[];

/** With the analyser's, the windows must add up to 1. */
const normalised = formula((windows: Hops, analysis: Hops): Hops => {
  const sum = windows[0] * analysis[1] + windows[1] * analysis[2] + windows[2] * analysis[3];
  return [windows[0] / sum, windows[1] / sum, windows[2] / sum];
});

/** The hop that a frame completes, and what it leaves for the next two. */
const overlapped = formula(
  (frame: Hops, windows: Hops, left: Hops): Hops => [
    frame[1] * windows[0] + left[1],
    frame[2] * windows[1] + left[2],
    frame[3] * windows[2],
  ],
);

/** For each frame of a block: its hop of the block, and one signal's two hops that are still open. */
export type Overlap = readonly Channels[];

/**
 * Turns an `Analyser`'s frames back into a signal. Its window leaves out the oldest quarter of each frame, so the
 * signal is just one block late. Gains that change between blocks crossfade over a block.
 */
export class Synthesiser {
  private readonly transform: Transform;
  private readonly quarters: Channels;
  private readonly windows: Channels;
  private readonly block: Float32Array;

  constructor(private readonly context: Context) {
    const { kernels, blockFrames } = context;
    this.transform = new Transform(kernels, 2 * blockFrames);
    this.quarters = this.hopsOf(this.transform.frame);
    this.windows = this.hopsOf(sineWindow(kernels, 1.5 * blockFrames));
    normalised.run(kernels, this.windows, this.windows, this.hopsOf(sineWindow(kernels, 2 * blockFrames)));
    this.block = new Float32Array(blockFrames);
  }

  createOverlap(): Overlap {
    const open = this.hopsOf(this.context.memory.floats(this.block.length));
    return this.hopsOf(this.block).map((hop) => [hop, ...open]);
  }

  /** Takes one signal's frames of a block, in order. After the last one, it adds the block to `out`. */
  take(out: Float32Array, frame: number, spectrum: Spectrum, overlap: Overlap): void {
    const { kernels } = this.context;
    this.transform.inverse(spectrum.re, spectrum.im);
    overlapped.run(kernels, overlap[frame], this.quarters, this.windows, overlap[frame]);
    if (frame === FRAMES_PER_BLOCK - 1) plus.run(kernels, out, out, this.block);
  }

  private hopsOf(signal: Float32Array): Channels {
    const frames = this.context.blockFrames / FRAMES_PER_BLOCK;
    return Array.from({ length: signal.length / frames }, (_, i) => signal.subarray(i * frames, (i + 1) * frames));
  }
}
