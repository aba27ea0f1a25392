/**
 * Where the chain is in its block. With a low latency, a block goes through the chain in several passes, each with
 * the frames that have just arrived. Only those count: kernels without memory run over whole arrays, and what they
 * make of the other frames is never used. Decisions are taken in the first pass, from what came before the block, so
 * the output is the same however the block is split.
 */
export class Clock {
  /** The frames of this pass. */
  from = 0;
  to = 0;
  /** True in a block's first pass. */
  starts = true;
  /**
   * True in the first pass of a block in which a gain may differ from the last block's: a parameter has moved, or a
   * ramp or a gate hasn't come to rest. In any other block, stages leave their controls unread.
   */
  adjusts = true;
  /** Whatever is still in motion sets this, so that the next block adjusts too. */
  unsettled = true;
  /** Differs from one block to the next. */
  block = 0;

  constructor(private readonly blockFrames: number) {}

  reset(): void {
    this.to = 0;
  }

  advance(filledFrames: number): void {
    this.from = this.to % this.blockFrames;
    this.to = filledFrames;
    this.starts = this.from === 0;
    this.adjusts = this.starts && this.unsettled;
    if (!this.starts) return;
    this.unsettled = false;
    this.block++;
  }
}
