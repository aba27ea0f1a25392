import type { Kernels } from '../kernels/index.ts';
import type { Context } from './context.ts';

/** Keeps the recent past of one signal. */
export class DelayLine {
  private readonly kernels: Kernels;
  private readonly ring: Float32Array;
  private newest = 0;

  constructor({ kernels, blockFrames }: Context, longestDelayFrames: number) {
    this.kernels = kernels;
    this.ring = new Float32Array(blockFrames * (1 + Math.ceil(longestDelayFrames / blockFrames)));
  }

  reset(): void {
    this.ring.fill(0);
  }

  write(block: Float32Array): void {
    this.newest = (this.newest + block.length) % this.ring.length;
    this.kernels.copy(this.ring, this.newest, block, 0, block.length);
  }

  /** The block that began `delayFrames` before the newest one. */
  read(out: Float32Array, delayFrames: number): void {
    const { kernels, ring } = this;
    const start = (this.newest - delayFrames + ring.length) % ring.length;
    const beforeWrap = Math.min(out.length, ring.length - start);
    kernels.copy(out, 0, ring, start, beforeWrap);
    if (beforeWrap < out.length) kernels.copy(out, beforeWrap, ring, 0, out.length - beforeWrap);
  }
}
