import { Part } from '../blocks/part.ts';
import { Directions } from '../chain/5-upmix/classic/direction.ts';
import { FRAME, SCOPE_POINTS } from './frame.ts';
import type { Tally } from './tally.ts';

/** Watches a stereo pair for the goniometer. Its direction is tracked as the classic centre does for one band. */
export class Image extends Part {
  /** The block so far. */
  private readonly pair = [0, 1].map(() => this.context.memory.floats(this.context.blockFrames));
  private readonly directions = new Directions(this.context, [this.pair]);

  take(left: Float32Array, right: Float32Array, tally: Tally): void {
    const { kernels, clock, wholeBlocks } = this.context;
    const { pair } = this;
    tally.addProduct(FRAME.pairPowers, left, left);
    tally.addProduct(FRAME.pairPowers + 1, right, right);
    tally.addProduct(FRAME.pairPowers + 2, left, right);
    if (!wholeBlocks && clock.starts) this.showBlock(tally.readings);
    kernels.slide(pair[0], left, clock.span);
    kernels.slide(pair[1], right, clock.span);
    if (wholeBlocks) this.showBlock(tally.readings);
  }

  private showBlock(readings: Float32Array): void {
    const { kernels, blockFrames } = this.context;
    const { pair, directions } = this;
    directions.follow();
    kernels.copy(readings, FRAME.direction, directions.units.left, 0, 1);
    kernels.copy(readings, FRAME.direction + 1, directions.units.right, 0, 1);
    kernels.copy(readings, FRAME.scopeLeft, pair[0], 0, Math.min(SCOPE_POINTS, blockFrames));
    kernels.copy(readings, FRAME.scopeRight, pair[1], 0, Math.min(SCOPE_POINTS, blockFrames));
  }
}
