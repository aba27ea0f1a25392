import { sineWindow } from '../filters/sine-window.ts';
import { Transform } from '../filters/transform.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Channels, Context } from './context.ts';
import type { Spectrum } from './spectrum.ts';

/**
 * Gains that differ from bin to bin put sidebands on a steady tone, a frame rate away from it. A second frame in each
 * block cancels the strongest of them.
 */
export const FRAMES_PER_BLOCK = 2;

/** Cuts a signal into views of half a block. */
function hopsOf(signal: Float32Array, hopFrames: number): Channels {
  return Array.from({ length: signal.length / hopFrames }, (_, i) =>
    signal.subarray(i * hopFrames, (i + 1) * hopFrames),
  );
}

/** What one signal's frames have left for its next two hops. */
export class Overlap {
  readonly hops: Channels;
  private readonly samples: Float32Array;

  constructor({ blockFrames }: Context) {
    this.samples = new Float32Array(blockFrames);
    this.hops = hopsOf(this.samples, blockFrames / FRAMES_PER_BLOCK);
  }

  reset(): void {
    this.samples.fill(0);
  }
}

/**
 * Turns an `Analyser`'s frames back into a signal. Its window leaves out the oldest quarter of each frame, so the
 * signal is just one block late. Gains that change between blocks crossfade over a block.
 */
export class Synthesiser {
  private readonly kernels: Kernels;
  private readonly transform: Transform;
  /** The newest three quarters of the frame, and the window for each. */
  private readonly quarters: Channels;
  private readonly windows: Channels;
  private readonly block: Float32Array;
  private readonly hops: Channels;

  constructor({ kernels, blockFrames }: Context) {
    const hopFrames = blockFrames / FRAMES_PER_BLOCK;
    this.kernels = kernels;
    this.transform = new Transform(kernels, 2 * blockFrames);
    this.quarters = hopsOf(this.transform.frame, hopFrames).slice(1);
    this.windows = hopsOf(sineWindow(kernels, 3 * hopFrames), hopFrames);
    this.block = new Float32Array(blockFrames);
    this.hops = hopsOf(this.block, hopFrames);

    // With the analyser's, the windows must add up to 1.
    const analysis = hopsOf(sineWindow(kernels, 2 * blockFrames), hopFrames).slice(1);
    const sum = new Float32Array(hopFrames);
    for (const [i, window] of this.windows.entries()) kernels.multiplyAdd(sum, window, analysis[i], sum);
    for (const window of this.windows) kernels.divide(window, window, sum);
  }

  /** Takes one signal's frames of a block, in order. After the last one, it adds the block to `out`. */
  take(out: Float32Array, frame: number, spectrum: Spectrum, overlap: Overlap): void {
    const { kernels, quarters, windows } = this;
    const next = overlap.hops;
    this.transform.inverse(spectrum.re, spectrum.im);
    kernels.multiplyAdd(this.hops[frame], quarters[0], windows[0], next[0]);
    kernels.multiplyAdd(next[0], quarters[1], windows[1], next[1]);
    kernels.multiply(next[1], quarters[2], windows[2]);
    if (frame === FRAMES_PER_BLOCK - 1) kernels.add(out, out, this.block);
  }
}
