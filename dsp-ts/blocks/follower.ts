import type { Context } from './context.ts';

/**
 * Keeps the chain on its tapes while a few parameters are automated: only `body` runs in the script then. It may move
 * ramps and taps, retune filters and fill cells, and the code around it must take its numbers from those.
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
    for (const index of indices) context.controls.followed[index] = true;
  }

  /** Call it in each pass. True in the first pass of a block in which a parameter has moved, or after a reset. */
  follow(): boolean {
    const { clock, controls, memory } = this.context;
    if (!clock.starts) return false;
    this.run();
    for (let i = 0; i < this.indices.length; i++) if (controls.moves(this.indices[i])) this.movedBlock = clock.block;
    return memory.fresh || this.movedBlock === clock.block;
  }

  /**
   * Runs `body`, at most once in a block. The sequencer calls it before it plays a tape, and drops the tape if a ramp
   * has started or stopped.
   */
  run(): void {
    const { clock } = this.context;
    if (this.ranBlock === clock.block) return;
    this.ranBlock = clock.block;
    clock.following = true;
    this.body();
    clock.following = false;
  }
}
