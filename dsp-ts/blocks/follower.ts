import { piecesOf } from './cells.ts';
import type { Channels, Context } from './context.ts';

/**
 * For parameters that several steps depend on. While they are automated, those steps stay on the tapes, and only `body`
 * runs in the script. It may move ramps and taps, retune filters and fill cells, and the code around it must take its
 * numbers from those.
 */
export class Follower {
  /** The last block in which its stage called it while one of its parameters moved. */
  movedBlock = -1;
  private ranBlock = -1;

  constructor(
    private readonly context: Context,
    private readonly indices: readonly number[],
    private readonly body: () => void,
  ) {
    context.followers.push(this);
  }

  /** Call it in each pass. True in the first pass of a block in which a parameter has moved, or after a reset. */
  follow(): boolean {
    const { clock, controls, memory } = this.context;
    if (!clock.starts) return false;
    let moves = false;
    for (let i = 0; i < this.indices.length; i++) moves ||= controls.moves(this.indices[i]);
    if (moves) this.movedBlock = clock.block;
    this.run(moves);
    return moves || memory.fresh;
  }

  /**
   * Runs `body`, at most once in a block. The sequencer calls it before it plays a tape, and drops the tape if a ramp
   * has started.
   */
  run(moves: boolean): void {
    const { clock } = this.context;
    if (this.ranBlock === clock.block) return;
    this.ranBlock = clock.block;
    clock.following = moves;
    this.body();
    clock.following = false;
  }
}

/** A follower for parameters that formulas take as they are. */
export class CellFollower extends Follower {
  /** In the order of the indices. */
  readonly cells: Channels;

  constructor(context: Context, indices: readonly number[]) {
    const values = new Float32Array(indices.length);
    super(context, indices, () => {
      for (let i = 0; i < indices.length; i++) values[i] = context.controls.values[indices[i]];
    });
    this.cells = piecesOf(values);
  }
}
