import { assign } from '../formulas/arithmetic.ts';
import { cellsAt, type Fields, fieldsOf } from './cells.ts';
import { type Channels, type Context, createChannels } from './context.ts';

/** Gains at the start of a block, and at its end. */
export interface Gliding<Gains> {
  readonly from: Gains;
  readonly to: Gains;
}

/**
 * Sets of gains that a formula works out from the audio in every block. A `Ramp` that moved so often would invalidate
 * the tapes.
 */
export class SteeredGains<Name extends string> {
  /** For a formula to write, before `advance`. Each field has an element for each set. */
  readonly next: Fields<Name>;
  readonly sets: readonly Gliding<Fields<Name>>[];

  /** The gains of `from`, `to` and `next`. */
  private readonly arrays: Channels;

  constructor(
    private readonly context: Context,
    names: readonly Name[],
    count: number,
  ) {
    this.arrays = createChannels(3, names.length * count);
    const [from, to, next] = this.arrays.map((array) => fieldsOf(array, names));
    this.next = next;
    this.sets = Array.from({ length: count }, (_, i) => ({ from: cellsAt(from, i), to: cellsAt(to, i) }));
  }

  /** In a block's first pass. After a reset, the gains start where they end. */
  advance(): void {
    const { arrays } = this;
    assign.run(this.context.kernels, arrays[0], arrays[this.context.memory.fresh ? 2 : 1]);
    assign.run(this.context.kernels, arrays[1], arrays[2]);
  }
}
