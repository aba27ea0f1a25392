import { sharedFft } from '../filters/fft.ts';
import { sineWindow } from '../filters/sine-window.ts';
import { plus } from '../formulas/arithmetic.ts';
import type { Spectrum } from '../formulas/complex.ts';
import { formula } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import { piecesOf } from './cells.ts';
import type { Channels } from './context.ts';
import { Part } from './part.ts';
import { shared } from './shared.ts';

/**
 * Gains that differ from bin to bin put sidebands on a steady tone, a frame rate away from it. A second frame in each
 * block cancels the strongest of them.
 */
export const FRAMES_PER_BLOCK = 2;

/** One sample from each of several consecutive hops. */
type Hops = readonly number[];

/** Scales the synthesis window so that its products with the analysis window overlap-add to 1. */
const normalised = formula((windows: Hops, analysis: Hops): Hops => {
  const sum = windows[0] * analysis[1] + windows[1] * analysis[2] + windows[2] * analysis[3];
  return [windows[0] / sum, windows[1] / sum, windows[2] / sum];
});

function createWindows(kernels: Kernels, hopFrames: number): Channels {
  const [windows, analysis] = [3, 4].map((hops) => piecesOf(sineWindow(kernels, hops * hopFrames), hopFrames));
  normalised.run(kernels, windows, windows, analysis);
  return windows;
}

/** One step of overlap-add: the hop that this frame completes, and the partial sums of the next two. */
const overlapped = formula(
  (frame: Hops, windows: Hops, left: Hops): Hops => [
    frame[1] * windows[0] + left[1],
    frame[2] * windows[1] + left[2],
    frame[3] * windows[2],
  ],
);

/** One signal's overlap-add state. For each frame of a block: the hop that it completes, and the two partial sums. */
export type Overlap = readonly Channels[];

/**
 * The inverse STFT, by weighted overlap-add. The synthesis window leaves out the oldest quarter of each frame, so the
 * signal is just one block late. Gains that change between blocks crossfade over a block.
 */
export class OverlapAdd extends Part {
  private readonly block = new Float32Array(this.context.blockFrames);
  private readonly hopFrames = this.block.length / FRAMES_PER_BLOCK;
  private readonly transform = sharedFft(this.context.kernels, 2 * this.block.length);
  private readonly quarters = piecesOf(this.transform.frame, this.hopFrames);
  private readonly windows = shared(this.context.clock, 'synthesis windows', () =>
    createWindows(this.context.kernels, this.hopFrames),
  );

  createOverlap(): Overlap {
    const open = piecesOf(this.context.memory.floats(this.block.length), this.hopFrames);
    return piecesOf(this.block, this.hopFrames).map((hop) => [hop, ...open]);
  }

  /** Takes one signal's frames of a block, in order and with no other's between. After the last one, it adds the block to `out`. */
  take(out: Float32Array, frame: number, spectrum: Spectrum, overlap: Overlap): void {
    const { kernels } = this.context;
    this.transform.inverse(spectrum.re, spectrum.im);
    overlapped.run(kernels, overlap[frame], this.quarters, this.windows, overlap[frame]);
    if (frame === FRAMES_PER_BLOCK - 1) plus.run(kernels, out, out, this.block);
  }
}
