import type { Context } from '../blocks/context.ts';
import { DelayLine } from '../blocks/delay-line.ts';
import { formula } from '../formulas/formula.ts';
import { leaked } from '../formulas/leak.ts';

const stepOf = formula((input: number, past: number, feedback: number) => {
  const stored = input + leaked(past, feedback);
  return { stored, out: past - feedback * stored };
});

/**
 * A Schroeder all-pass: echoes at one distance, whose sum leaves the level of every frequency as it is. Each pass works
 * from the block's start, so `input` must keep the frames of the earlier passes.
 */
export class AllPass {
  private readonly line: DelayLine;
  /** None is longer than the delay, so each reads only what is done. */
  private readonly pieces: {
    readonly input: Float32Array;
    readonly past: Float32Array;
    readonly results: { readonly stored: Float32Array; readonly out: Float32Array };
  }[] = [];

  constructor(
    private readonly context: Context,
    private readonly input: Float32Array,
    delayFrames: number,
    private readonly feedback: number,
    readonly out: Float32Array,
  ) {
    this.line = new DelayLine(context, delayFrames);
    const [stored, past] = [this.line.delayedBy(0), this.line.delayedBy(delayFrames)];
    for (let start = 0; start < context.blockFrames; start += delayFrames) {
      const cut = (block: Float32Array): Float32Array => block.subarray(start, start + delayFrames);
      this.pieces.push({ input: cut(input), past: cut(past), results: { stored: cut(stored), out: cut(this.out) } });
    }
  }

  filter(): void {
    const { kernels, clock } = this.context;
    // This only moves the line on. The pieces overwrite its newest block.
    if (clock.starts) this.line.write(this.input);
    for (let i = 0; i < this.pieces.length; i++) {
      const piece = this.pieces[i];
      stepOf.run(kernels, piece.results, piece.input, piece.past, this.feedback);
    }
  }
}
