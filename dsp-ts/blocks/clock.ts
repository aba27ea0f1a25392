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
    if (this.starts) this.block++;
  }
}
