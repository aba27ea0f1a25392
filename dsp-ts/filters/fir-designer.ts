import type { Context } from '../blocks/context.ts';
import { times } from '../formulas/arithmetic.ts';
import { type Convolution, directConvolution, fastConvolution, type History } from './convolution.ts';
import { Fir } from './fir.ts';
import { Grid } from './grid.ts';
import { Transform } from './transform.ts';

/** A window's value at a distance from its middle, where 1 is the end. Only its outer `share` falls. */
export function taper(distance: number, share: number): number {
  const into = Math.max(0, 1 - (1 - distance) / share);
  return 0.5 + 0.5 * Math.cos(Math.PI * into);
}

/**
 * Makes FIR filters that have the chain's latency, from their gains per bin.
 *
 * With any latency, real gains give linear phase. With none, the half of that filter that comes early is mirrored
 * onto the late half. That keeps the part of the response that is in phase with the input, so filters that add up to 1
 * still do. The price is a part in quadrature, which falls off by only 6 dB per octave beside an edge.
 */
export class FirDesigner {
  readonly grid: Grid;
  private readonly transform: Transform;
  private readonly convolution: Convolution;
  private readonly window: Float32Array;
  private readonly taps: Float32Array;
  private readonly zeros: Float32Array;
  private readonly work: Float32Array;

  constructor(
    private readonly context: Context,
    blocksPerFrame: number,
    taperedShare: number,
  ) {
    const { kernels, blockFrames, latencyFrames, reachFrames } = context;
    this.grid = new Grid(kernels, context.sampleRateHz, blocksPerFrame * blockFrames);
    this.transform = new Transform(kernels, this.grid.frameSize);
    this.taps = new Float32Array(latencyFrames + 1 + reachFrames);
    this.window = this.taps.map(
      (_, tap) =>
        taper(Math.abs(tap - latencyFrames) / (reachFrames + 1), taperedShare) *
        (latencyFrames === 0 && tap > 0 ? 2 : 1),
    );
    this.convolution = context.wholeBlocks ? fastConvolution(context) : directConvolution(context, this.taps.length);
    this.zeros = this.grid.create();
    this.work = new Float32Array(blockFrames);
  }

  createFir(owner: Context): Fir {
    return new Fir(owner, this.convolution, this.work);
  }

  createHistory(owner: Context): History {
    return this.convolution.createHistory(owner);
  }

  /** The taps stay valid until the next call. */
  tapsFor(re: Float32Array, im: Float32Array = this.zeros): Float32Array {
    const { kernels, latencyFrames, reachFrames } = this.context;
    const { taps } = this;
    const { frame } = this.transform;
    this.transform.inverse(re, latencyFrames > 0 ? im : this.zeros);
    kernels.copy(taps, 0, frame, frame.length - latencyFrames, latencyFrames);
    kernels.copy(taps, latencyFrames, frame, 0, reachFrames + 1);
    times.run(kernels, taps, taps, this.window);
    return taps;
  }
}
