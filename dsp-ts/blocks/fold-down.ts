import type { Kernels } from '../kernels/index.ts';
import { foldDownGain } from '../layouts.ts';
import type { Channels, Context } from './context.ts';

/** The speakers that the fold-down adds to one of L and R. */
export class FoldDown {
  private readonly kernels: Kernels;
  private readonly channels: number[] = [];
  private readonly gains: number[] = [];

  constructor({ kernels, layout }: Context, side: 'L' | 'R') {
    this.kernels = kernels;
    for (const [channel, speaker] of layout.speakers.entries()) {
      const gain = foldDownGain(speaker, side);
      if (speaker === side || gain === 0) continue;
      this.channels.push(channel);
      this.gains.push(gain);
    }
  }

  /** Adds them to `out`, or with a `sign` of −1 takes them out of it. */
  accumulate(out: Float32Array, speakers: Channels, sign: 1 | -1): void {
    for (let i = 0; i < this.channels.length; i++) {
      this.kernels.mix(out, out, 1, speakers[this.channels[i]], sign * this.gains[i]);
    }
  }
}
