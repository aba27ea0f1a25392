import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import { plusScaled, times } from '../formulas/arithmetic.ts';
import { type Convolution, directConvolution, fastConvolution, type History } from './convolution.ts';
import { type Fft, sharedFft } from './fft.ts';
import { Fir } from './fir.ts';
import { Grid } from './grid.ts';

/** A window's value at a distance from its middle, where 1 is the end. Only its outer `share` falls. */
export function taper(distance: number, share: number): number {
  const into = Math.max(0, 1 - (1 - distance) / share);
  return 0.5 + 0.5 * Math.cos(Math.PI * into);
}

/** The context of parts that share a designer. */
export type DesignerContext = Context & { readonly designer: FirDesigner };

/** Where fewer taps come before the main one than after it, the early ones fade out over this share of their length. */
const EARLY_TAPERED_SHARE = 0.5;

/**
 * Makes FIR filters from their gains per bin. They start `earlyFrames` before their main tap.
 *
 * With the whole latency for that, real gains give linear phase. With less, what would come too early is mirrored onto
 * the late side. That keeps the part of the response that is in phase with the input, so filters that add up to 1 still
 * do. The price is a part in quadrature, which falls off by only 6 dB per octave beside an edge.
 */
export class FirDesigner {
  readonly grid: Grid;
  private readonly transform: Fft;
  private readonly convolution: Convolution;
  /** Of the whole filter, and of its imaginary gains. The real gains and the imaginary ones each have a window. */
  private readonly taps: Channels;
  private readonly windows: Channels;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    blocksPerFrame: number,
    taperedShare: number,
    private readonly earlyFrames = context.latencyFrames,
  ) {
    const { kernels, blockFrames, reachFrames } = context;
    const count = earlyFrames + 1 + reachFrames;
    this.grid = new Grid(kernels, context.sampleRateHz, blocksPerFrame * blockFrames);
    this.transform = sharedFft(kernels, this.grid.frameSize);
    this.taps = createChannels(2, count);
    this.windows = this.taps.map((taps, part) =>
      taps.map((_, tap) => {
        const distance = Math.abs(tap - earlyFrames);
        const inPlace =
          earlyFrames === reachFrames ? 1 : taper(Math.min(distance / (earlyFrames + 1), 1), EARLY_TAPERED_SHARE);
        const weight = part === 0 && tap > earlyFrames ? 2 - inPlace : inPlace;
        return weight * taper(distance / (reachFrames + 1), taperedShare);
      }),
    );
    this.convolution = context.wholeBlocks ? fastConvolution(context) : directConvolution(context, count);
    this.work = new Float32Array(blockFrames);
  }

  createFir(owner: Context, fixed = false): Fir {
    return new Fir(owner, this.convolution, this.work, fixed);
  }

  createHistory(owner: Context): History {
    return this.convolution.createHistory(owner);
  }

  /** The taps stay valid until the next call. */
  tapsFor(re: Float32Array, im?: Float32Array): Float32Array {
    const { kernels } = this.context;
    const { taps, windows, grid } = this;
    times.run(kernels, taps[0], this.cut(taps[0], re, grid.zeros), windows[0]);
    if (im && this.earlyFrames > 0)
      plusScaled.run(kernels, taps[0], taps[0], this.cut(taps[1], grid.zeros, im), windows[1]);
    return taps[0];
  }

  private cut(taps: Float32Array, re: Float32Array, im: Float32Array): Float32Array {
    const { kernels, reachFrames } = this.context;
    const { transform, earlyFrames } = this;
    transform.inverse(re, im);
    kernels.copy(taps, 0, transform.frame, this.grid.frameSize - earlyFrames, earlyFrames);
    kernels.copy(taps, earlyFrames, transform.frame, 0, reachFrames + 1);
    return taps;
  }
}
