import { blend } from '../formulas/arithmetic.ts';
import type { Context } from './context.ts';
import { Ramp } from './ramp.ts';

/** Keeps the recent past of one signal, in one piece. */
export class DelayLine {
  /** The newest block comes last. */
  readonly signal: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly longestDelayFrames: number,
  ) {
    this.signal = context.memory.floats(longestDelayFrames + context.blockFrames);
  }

  reset(): void {
    this.signal.fill(0);
  }

  write(block: Float32Array): void {
    this.context.kernels.slide(this.signal, block, this.context.clock.span);
  }

  /** For a constructor: a view, to be read only, that always holds the block that began so long before the newest. */
  delayedBy(delayFrames: number): Float32Array {
    const start = this.longestDelayFrames - delayFrames;
    return this.signal.subarray(start, start + this.context.blockFrames);
  }

  /** A copy of that block. */
  read(out: Float32Array, delayFrames: number): void {
    this.context.kernels.copy(out, 0, this.signal, this.longestDelayFrames - delayFrames, this.context.blockFrames);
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
    blend.run(this.context.kernels, out, this.former, out, this.context.clock.progress);
  }
}
