import { blend, times } from '../formulas/arithmetic.ts';
import { formula, type Operand } from '../formulas/formula.ts';
import type { Context } from './context.ts';
import { Part } from './part.ts';
import { scratch } from './shared.ts';

/** A straight line across a block, with the clock's `progress`. */
export const glide = formula((from: number, to: number, progress: number) => from + (to - from) * progress);

const plusScaled = formula((a: number, b: number, gain: number, factor: number) => a + b * (gain * factor));

/** A gain that crosses each block in a straight line, from where the last block left it. */
export class Ramp extends Part {
  from = 0;
  to = 0;
  /** In a `Follower` it stays true until the parameters rest, so that a ramp that meets a limit keeps the tapes valid. */
  moves = false;
  /** `from` and `to` as cells, so that they can change while a tape plays. */
  readonly start = new Float32Array(1);
  readonly end = new Float32Array(1);
  protected readonly state = this.context.memory.keep({ fresh: true });
  private readonly line: Float32Array;
  private readonly ownsLine: boolean;
  private drawn = false;

  /**
   * Ramps of one `group` save memory: with whole blocks they share a line, and each draws it anew for every use. So
   * the `now` of one is valid only until another is used.
   */
  constructor(context: Context, group?: string) {
    super(context);
    this.ownsLine = group === undefined || !context.wholeBlocks;
    this.line = this.ownsLine ? new Float32Array(context.blockFrames) : scratch(context, `ramps of ${group}`);
  }

  /** An operand for a formula: the gain at each frame, or a single number while the ramp is at rest. */
  get now(): Operand {
    if (!this.moves) return this.to;
    if (!this.drawn) glide.run(this.context.kernels, this.line, this.start, this.end, this.context.clock.progress);
    this.drawn = this.ownsLine;
    return this.line;
  }

  /** Call it once in each pass that uses the ramp. Only a block's first pass counts. */
  moveTo(value: number): void {
    const { clock } = this.context;
    if (!clock.starts) return;
    const { state, to } = this;
    const from = state.fresh ? value : to;
    const goesOn = clock.following && this.moves && !state.fresh;
    this.moves = goesOn || from !== value;
    if (this.moves && !goesOn && (clock.following || !clock.scripted)) clock.invalidate();
    this.start[0] = this.from = from;
    this.end[0] = this.to = value;
    state.fresh = this.drawn = false;
  }

  staysAt(value: number): boolean {
    return !this.moves && this.to === value;
  }

  scale(out: Float32Array, signal: Float32Array): void {
    times.run(this.context.kernels, out, signal, this.now);
  }

  addTo(out: Float32Array, signal: Float32Array, factor = 1): void {
    if (!this.staysAt(0)) plusScaled.run(this.context.kernels, out, out, signal, this.now, factor);
  }

  /** At 1, `signal` has taken the place of what `out` held. */
  blendInto(out: Float32Array, signal: Float32Array): void {
    blend.run(this.context.kernels, out, out, signal, this.now);
  }
}

/** One for each speaker or pair, to be used one at a time. */
export function createRamps(context: Context, count: number): Ramp[] {
  return Array.from({ length: count }, () => new Ramp(context, 'speakers'));
}
