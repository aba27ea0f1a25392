import type { Context } from './context.ts';
import { Ramp } from './ramp.ts';

/** Keeps the recent past of one signal. */
export class DelayLine {
  private readonly ring: Float32Array;
  private newest = 0;

  constructor(
    private readonly context: Context,
    longestDelayFrames: number,
  ) {
    const { blockFrames } = context;
    this.ring = new Float32Array(blockFrames * (1 + Math.ceil(longestDelayFrames / blockFrames)));
  }

  reset(): void {
    this.ring.fill(0);
  }

  write(block: Float32Array): void {
    const { kernels, clock } = this.context;
    if (clock.starts) this.newest = (this.newest + block.length) % this.ring.length;
    kernels.copy(this.ring, this.newest + clock.from, block, clock.from, clock.to - clock.from);
  }

  /** The block that began `delayFrames` before the newest one. */
  read(out: Float32Array, delayFrames: number): void {
    const { ring } = this;
    const { kernels } = this.context;
    const start = (this.newest - delayFrames + ring.length) % ring.length;
    const beforeWrap = Math.min(out.length, ring.length - start);
    kernels.copy(out, 0, ring, start, beforeWrap);
    if (beforeWrap < out.length) kernels.copy(out, beforeWrap, ring, 0, out.length - beforeWrap);
  }

  /** For analysis: the newest block that is complete in a first pass, or one of those before it. */
  readComplete(out: Float32Array, blocksEarlier: number): void {
    this.read(out, out.length * (blocksEarlier + (this.context.wholeBlocks ? 0 : 1)));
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
