import type { Channels, Context } from '../blocks/context.ts';
import { Directions } from '../chain/5-upmix/classic/direction.ts';
import { FRAME, SCOPE_POINTS } from './frame.ts';
import type { Tally } from './tally.ts';

/** Watches a stereo pair for the goniometer. Its direction is tracked as the classic centre does for one band. */
export class Image {
  private readonly directions: Directions;
  /** The block so far. */
  private readonly pair: Channels;

  constructor(
    private readonly context: Context,
    private readonly tally: Tally,
  ) {
    this.pair = [0, 1].map(() => context.memory.floats(context.blockFrames));
    this.directions = new Directions(context, [this.pair]);
  }

  take(left: Float32Array, right: Float32Array): void {
    const { kernels, clock, wholeBlocks } = this.context;
    const { tally, pair } = this;
    tally.addProduct(FRAME.pairPowers, left, left);
    tally.addProduct(FRAME.pairPowers + 1, right, right);
    tally.addProduct(FRAME.pairPowers + 2, left, right);
    if (!wholeBlocks && clock.starts) this.showBlock();
    kernels.slide(pair[0], left, clock.span);
    kernels.slide(pair[1], right, clock.span);
    if (wholeBlocks) this.showBlock();
  }

  private showBlock(): void {
    const { kernels, blockFrames } = this.context;
    const { pair, directions } = this;
    const { readings } = this.tally;
    directions.follow();
    kernels.copy(readings, FRAME.direction, directions.units.left, 0, 1);
    kernels.copy(readings, FRAME.direction + 1, directions.units.right, 0, 1);
    kernels.copy(readings, FRAME.scopeLeft, pair[0], 0, Math.min(SCOPE_POINTS, blockFrames));
    kernels.copy(readings, FRAME.scopeRight, pair[1], 0, Math.min(SCOPE_POINTS, blockFrames));
  }
}
