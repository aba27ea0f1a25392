import { type Context, createChannels, type FilterContext } from './context.ts';
import { glide } from './ramp.ts';
import { scratch } from './shared.ts';

/** Keeps the recent past of one signal in a contiguous array, so that kernels can read it without wrapping. */
export class DelayLine {
  /** The newest block comes last. */
  readonly signal: Float32Array;

  constructor(
    private readonly context: FilterContext & Pick<Context, 'latencyFrames'>,
    readonly longestDelayFrames: number,
  ) {
    this.signal = context.memory.floats(longestDelayFrames + context.blockFrames);
  }

  write(block: Float32Array): void {
    this.context.kernels.slide(this.signal, block, this.context.clock.span);
  }

  /** For a constructor: a view, to be read only, that always holds the block that began so long before the newest. */
  delayedBy(delayFrames: number): Float32Array {
    const start = this.longestDelayFrames - delayFrames;
    return this.signal.subarray(start, start + this.context.blockFrames);
  }

  /** Writes a block, and reads it back as late as the chain's other paths. */
  align(out: Float32Array, block: Float32Array): void {
    const { kernels, blockFrames, latencyFrames } = this.context;
    this.write(block);
    kernels.copy(out, 0, this.signal, this.longestDelayFrames - latencyFrames, blockFrames);
  }
}

/** Reads a delay line at a delay that may change. It crossfades to the new delay, so no pitch bends. */
export class Tap {
  /** Cells: where the block starts in the line, for the former delay and for the new one. */
  private readonly starts = createChannels(2, 1);
  private readonly former: Float32Array;

  constructor(
    private readonly context: Context,
    private readonly line: DelayLine,
  ) {
    this.former = scratch(context, 'former delay');
  }

  /** Call it once in each pass that reads the tap. Only a block's first pass counts. */
  moveTo(delayFrames: number): void {
    if (!this.context.clock.starts) return;
    const start = this.line.longestDelayFrames - delayFrames;
    this.starts[0][0] = this.context.memory.fresh ? start : this.starts[1][0];
    this.starts[1][0] = start;
  }

  /** It can read any other `line` of the same length too. */
  read(out: Float32Array, line = this.line): void {
    const { kernels, clock, blockFrames } = this.context;
    kernels.copy(this.former, 0, line.signal, this.starts[0], blockFrames);
    kernels.copy(out, 0, line.signal, this.starts[1], blockFrames);
    glide.run(kernels, out, this.former, out, clock.progress);
  }
}
