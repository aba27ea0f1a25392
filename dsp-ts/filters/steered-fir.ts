import type { Context } from '../blocks/context.ts';
import type { DelayLine } from '../blocks/delay-line.ts';
import { blend } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { taper } from './fir-designer.ts';
import { Transform } from './transform.ts';

/** What a filter makes of a signal with its last block's taps and with the new ones, and how much the new ones count. */
export interface Fading {
  readonly former: number;
  readonly latest: number;
  readonly share: number;
}

export const faded = ({ former, latest, share }: Fading): number => blend(former, latest, share);

const renewed = formula((taps: readonly number[], response: number, window: number) => [taps[1], response * window]);

/**
 * A FIR filter whose gains are new in every block, for a signal that can't wait for a frame.
 *
 * With any latency it has linear phase, and keeps one side of its taps. With none, the early side is mirrored onto the
 * late one, which keeps the part of the response that is in phase. Without that symmetry to halve its cost, it fades
 * to its new taps in half a block.
 */
export class SteeredFir {
  readonly former: Float32Array;
  readonly latest: Float32Array;
  readonly share: Float32Array;

  /** The former ones and the latest. */
  private readonly taps: Float32Array[];
  private readonly window: Float32Array;
  private readonly transform: Transform;
  private readonly response: Float32Array;
  private readonly zeros: Float32Array;
  private readonly signal: Float32Array;

  /** The output is `lateFrames` late, which is either 0 or at least `reachFrames`. The outer `taperedShare` of the taps fades out. */
  constructor(
    private readonly context: Context,
    line: DelayLine,
    private readonly lateFrames: number,
    reachFrames: number,
    taperedShare: number,
  ) {
    const { kernels, clock, memory, grid, blockFrames } = context;
    const symmetric = lateFrames > 0;
    this.former = new Float32Array(blockFrames);
    this.latest = new Float32Array(blockFrames);
    this.share = symmetric ? clock.progress : clock.progress.map((progress) => Math.min(2 * progress, 1));
    this.taps = [memory.floats(reachFrames + 1), memory.floats(reachFrames + 1)];
    this.window = this.taps[0].map(
      (_, tap) => (taper(tap / (reachFrames + 1), taperedShare) * (tap > 0 ? 2 : 1)) / (symmetric ? 2 : 1),
    );
    this.transform = new Transform(kernels, grid.frameSize);
    this.response = this.transform.frame.subarray(0, reachFrames + 1);
    this.zeros = grid.create();
    const end = line.signal.length - Math.max(0, lateFrames - reachFrames);
    this.signal = line.signal.subarray(line.signal.length - blockFrames - lateFrames - reachFrames, end);
  }

  /** In a block's first pass. */
  steer(gains: Float32Array): void {
    this.transform.inverse(gains, this.zeros);
    renewed.run(this.context.kernels, this.taps, this.taps, this.response, this.window);
  }

  /** Leaves the result for `faded`. */
  filter(): void {
    const { kernels, clock } = this.context;
    const { former, latest, signal, taps } = this;
    if (this.lateFrames > 0) {
      kernels.convolveSymmetric(former, latest, signal, taps[0], taps[1], clock.tiles);
    } else {
      kernels.convolve(former, signal, taps[0], clock.earlyTiles);
      kernels.convolve(latest, signal, taps[1], clock.tiles);
    }
  }
}
