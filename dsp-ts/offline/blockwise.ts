// Parts of the signal chain, outside it.

import { Clock } from '../blocks/clock.ts';
import type { Channels, FilterContext } from '../blocks/context.ts';
import { Memory } from '../blocks/memory.ts';
import type { Kernels } from '../kernels/index.ts';

export function filterContext(kernels: Kernels, sampleRateHz: number, blockFrames: number): FilterContext {
  const clock = new Clock(blockFrames);
  return { kernels, clock, memory: new Memory(clock), blockFrames, sampleRateHz };
}

/** Fills a block from chunks of any length. */
export class BlockBuffer {
  filled = 0;

  constructor(
    private readonly block: Channels,
    private readonly onBlock: (frames: number) => void,
  ) {}

  take(chunk: Channels): void {
    const blockFrames = this.block[0].length;
    for (let from = 0; from < chunk[0].length; ) {
      const to = Math.min(chunk[0].length, from + blockFrames - this.filled);
      for (const [i, channel] of this.block.entries()) channel.set(chunk[i].subarray(from, to), this.filled);
      this.filled += to - from;
      from = to;
      if (this.filled === blockFrames) this.flush();
    }
  }

  /** Hands on a block that isn't full. */
  flush(): void {
    if (this.filled > 0) this.onBlock(this.filled);
    this.filled = 0;
  }
}
