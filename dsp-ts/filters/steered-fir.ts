import type { Context } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { blend } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { sharedFft } from './fft.ts';
import { taper } from './fir-designer.ts';

/** What a filter makes of a signal with its last block's taps and with the new ones, and how much the new ones count. */
export interface Fading {
  readonly former: number;
  readonly latest: number;
  readonly share: number;
}

export const faded = ({ former, latest, share }: Fading): number => blend(former, latest, share);

const plusFaded = formula((earlier: number, part: Fading) => earlier + faded(part));

const renewed = formula((taps: readonly number[], response: number, window: number) => [taps[1], response * window]);

/**
 * A FIR filter whose gains are new in every block, for a signal that can't wait for a frame.
 *
 * With any latency it has linear phase, and keeps one side of its taps. With none, the early side is mirrored onto the
 * late one, which keeps the part of the response that is in phase. Without that symmetry to halve its cost, it fades
 * to its new taps in half a block.
 */
export class SteeredFir extends Part {
  readonly former = new Float32Array(this.context.blockFrames);
  readonly latest = this.former.slice();
  private readonly symmetric = this.context.latencyFrames > 0;
  readonly share = this.context.clock.progress.map((passed) => (this.symmetric ? passed : Math.min(2 * passed, 1)));

  private readonly transform = sharedFft(this.context.kernels, this.context.grid.frameSize);
  private readonly response: Float32Array;
  /** The last block's taps, and this block's. */
  private readonly taps: Float32Array[];
  private readonly window: Float32Array;
  private readonly signal: Float32Array;

  /** It reaches over `count` taps to a side, of which the outer `taperedShare` fades out. Linear phase makes it `count` − 1 late. */
  constructor(context: Context, past: Float32Array, count: number, taperedShare: number) {
    super(context);
    // The symmetric kernel counts each tap twice.
    const [middle, others] = this.symmetric ? [0.5, 1] : [1, 2];
    this.response = this.transform.frame.subarray(0, count);
    this.taps = [context.memory.floats(count), context.memory.floats(count)];
    this.window = this.response.map((_, tap) => taper(tap / count, taperedShare) * (tap === 0 ? middle : others));
    this.signal = past.subarray(-context.blockFrames - (this.symmetric ? 2 : 1) * (count - 1));
  }

  addTo(out: Float32Array, gains: Float32Array): void {
    this.filter(gains);
    plusFaded.run(this.context.kernels, out, out, this);
  }

  /** It reads the gains in a block's first pass, and leaves its result for `faded`. */
  filter(gains: Float32Array): void {
    const { kernels, clock, memory, grid } = this.context;
    const { former, latest, signal, taps } = this;
    if (clock.starts) {
      this.transform.inverse(gains, grid.zeros);
      for (let i = memory.fresh ? 2 : 1; i > 0; i--) renewed.run(kernels, taps, taps, this.response, this.window);
    }
    if (this.symmetric) {
      kernels.convolveSymmetric(former, latest, signal, taps[0], taps[1], clock.tiles);
    } else {
      kernels.convolve(former, signal, taps[0], clock.earlyTiles);
      kernels.convolve(latest, signal, taps[1], clock.tiles);
    }
  }
}
