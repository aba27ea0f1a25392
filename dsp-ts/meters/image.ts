import { type Channels, type Context, createChannels } from '../blocks/context.ts';
import { Direction } from '../chain/5-upmix/classic/direction.ts';
import { FRAME, SCOPE_POINTS } from './frame.ts';
import type { Tally } from './tally.ts';

/** Watches a stereo pair for the goniometer. Its direction is tracked as the classic centre does for one band. */
export class Image {
  private readonly direction: Direction;
  /** The block so far. */
  private readonly pair: Channels;

  constructor(
    private readonly context: Context,
    private readonly tally: Tally,
  ) {
    this.direction = new Direction(context);
    this.pair = createChannels(2, context.blockFrames);
  }

  reset(): void {
    this.direction.reset();
  }

  take(left: Float32Array, right: Float32Array): void {
    const { kernels, clock, blockFrames } = this.context;
    const { tally, pair, direction } = this;
    tally.addProduct(FRAME.pairPowers, left, left);
    tally.addProduct(FRAME.pairPowers + 1, right, right);
    tally.addProduct(FRAME.pairPowers + 2, left, right);
    kernels.copy(pair[0], clock.span[0], left, clock.span[0], clock.span[1] - clock.span[0]);
    kernels.copy(pair[1], clock.span[0], right, clock.span[0], clock.span[1] - clock.span[0]);
    if (clock.span[1] < blockFrames) return;
    direction.follow(pair[0], pair[1]);
    tally.readings[FRAME.direction] = direction.left;
    tally.readings[FRAME.direction + 1] = direction.right;
    kernels.copy(tally.readings, FRAME.scopeLeft, pair[0], 0, Math.min(SCOPE_POINTS, blockFrames));
    kernels.copy(tally.readings, FRAME.scopeRight, pair[1], 0, Math.min(SCOPE_POINTS, blockFrames));
  }
}
