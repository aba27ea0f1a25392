import { type Fft, sharedFft } from '../filters/fft.ts';
import { sineWindow } from '../filters/sine-window.ts';
import { times } from '../formulas/arithmetic.ts';
import { createSpectrum, type Spectrum } from '../formulas/complex.ts';
import type { Channels, Context, FilterContext } from './context.ts';
import { shared } from './shared.ts';

/** The spectra of L and R. */
export interface Frame {
  readonly left: Spectrum;
  readonly right: Spectrum;
}

export function createFrames(count: number, bins: number): readonly Frame[] {
  return Array.from({ length: count }, () => ({ left: createSpectrum(bins), right: createSpectrum(bins) }));
}

/** The short-time Fourier transform (STFT) of a stereo signal. A frame is two blocks long, under a sine window. */
export class Stft {
  /**
   * This block's frames, half a block apart. The last one ends with the newest block that is complete in a first pass.
   */
  readonly frames: readonly Frame[];
  /** The input's past, with the newest block last. */
  readonly signals: Channels;
  /** The input, as late as the chain's other paths. */
  readonly aligned: Channels;

  /** For each frame, the samples of L and R that it covers. */
  private readonly parts: readonly Channels[];
  private readonly window: Float32Array;
  private readonly transform: Fft;

  /**
   * Set `inLastPass` if `analyse` is called only in a block's last pass. The last frame then ends with that block. Parts
   * that are done with their frames before another is analysed may give the same `frames`.
   */
  constructor(
    private readonly context: FilterContext & Pick<Context, 'grid' | 'latencyFrames' | 'wholeBlocks'>,
    frameCount: number,
    inLastPass = false,
    frames = createFrames(frameCount, context.grid.bins),
  ) {
    const { kernels, memory, grid, blockFrames, latencyFrames, wholeBlocks } = context;
    const size = grid.frameSize;
    const starts = Array.from({ length: frameCount }, (_, i) => (i * blockFrames) / 2);
    const length = starts[frameCount - 1] + size + (wholeBlocks || inLastPass ? 0 : blockFrames);
    this.frames = frames;
    this.signals = [memory.floats(length), memory.floats(length)];
    this.parts = starts.map((start) => this.signals.map((signal) => signal.subarray(start, start + size)));
    this.aligned = this.signals.map((signal) => signal.subarray(-blockFrames - latencyFrames).subarray(0, blockFrames));
    this.window = shared(kernels, `sine window ${size}`, () => sineWindow(kernels, size));
    this.transform = sharedFft(kernels, size);
  }

  write(pair: Channels): void {
    const { kernels, clock } = this.context;
    for (let side = 0; side < 2; side++) kernels.slide(this.signals[side], pair[side], clock.span);
  }

  analyse(): void {
    for (let i = 0; i < this.frames.length; i++) {
      this.transformPart(this.frames[i].left, this.parts[i][0]);
      this.transformPart(this.frames[i].right, this.parts[i][1]);
    }
  }

  private transformPart(out: Spectrum, part: Float32Array): void {
    times.run(this.context.kernels, this.transform.frame, part, this.window);
    this.transform.forward(out.re, out.im);
  }
}
