import type { Context } from './context.ts';
import { Ramp } from './ramp.ts';

/** Keeps the recent past of one signal. */
export class DelayLine {
  private readonly ring: Float32Array;
  /** QuickJS finds a typed array's length through a slow getter. */
  private readonly size: number;
  private newest = 0;

  constructor(
    private readonly context: Context,
    longestDelayFrames: number,
  ) {
    const { blockFrames } = context;
    this.size = blockFrames * (1 + Math.ceil(longestDelayFrames / blockFrames));
    this.ring = new Float32Array(this.size);
  }

  reset(): void {
    this.ring.fill(0);
  }

  write(block: Float32Array): void {
    const { kernels, clock } = this.context;
    if (clock.starts) this.newest = (this.newest + this.context.blockFrames) % this.size;
    kernels.copy(this.ring, this.newest + clock.from, block, clock.from, clock.to - clock.from);
  }

  /** The block that began `delayFrames` before the newest one. */
  read(out: Float32Array, delayFrames: number): void {
    const { ring, size } = this;
    const { kernels, blockFrames } = this.context;
    const start = (this.newest - delayFrames + size) % size;
    const beforeWrap = Math.min(blockFrames, size - start);
    kernels.copy(out, 0, ring, start, beforeWrap);
    if (beforeWrap < blockFrames) kernels.copy(out, beforeWrap, ring, 0, blockFrames - beforeWrap);
  }

  /** For analysis: the newest block that is complete in a first pass. */
  readComplete(out: Float32Array): void {
    this.read(out, this.context.wholeBlocks ? 0 : this.context.blockFrames);
  }

  /** Writes a block, and reads it back as late as the chain's other paths. */
  align(out: Float32Array, block: Float32Array): void {
    this.write(block);
    this.read(out, this.context.latencyFrames);
  }
}

/** Reads a delay line at a distance that may change. It crossfades to the new distance, so no pitch bends. */
export class Tap {
  private readonly delayFrames: Ramp;
  private readonly former: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly line: DelayLine,
  ) {
    this.delayFrames = new Ramp(context);
    this.former = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.delayFrames.reset();
  }

  read(out: Float32Array, frames: number): void {
    const { delayFrames, line } = this;
    delayFrames.moveTo(frames);
    line.read(out, delayFrames.to);
    if (delayFrames.from === delayFrames.to) return;
    line.read(this.former, delayFrames.from);
    this.context.kernels.crossfade(out, this.former, out, 0, 1);
  }
}
