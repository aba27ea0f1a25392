/** The FIR kernel is fastest on multiples of this many frames. */
const TILE_FRAMES = 32;

/**
 * Where the chain is in its block. With a low latency, a block goes through the chain in several passes, each with
 * the frames that have just arrived. Only those count: formulas run over whole arrays, and what they make of the other
 * frames is never used. Decisions are taken in the first pass, from what came before the block, so the output is the
 * same however the block is split.
 */
export class Clock {
  /** The first frame of this pass, and its end. As an array, they move while a tape repeats a call. */
  readonly span = new Int32Array(2);
  /** The same span, widened to multiples of `TILE_FRAMES`. */
  readonly tiles = new Int32Array(2);
  /** The part of `tiles` that lies in the block's first half. */
  readonly earlyTiles = new Int32Array(2);
  /** For each frame, how much of the block has passed at its end. */
  readonly progress: Float32Array;
  /** True in a block's first pass. */
  starts = true;
  /** True in its last pass. Only untaped code may ask, since one tape serves all later passes. */
  ends = true;
  /** Differs from one block to the next. */
  block = 0;
  /** Differs from one programme to the next. Only untaped code may ask. */
  programme = 0;
  invalidations = 1;
  /** True inside a `Follower` while one of its parameters moves. */
  following = false;
  /** True once the running step has read a moving parameter outside a `Follower`. No tape plays in that step's place. */
  scripted = false;

  private to = 0;

  constructor(private readonly blockFrames: number) {
    this.progress = new Float32Array(blockFrames).map((_, frame) => (frame + 1) / blockFrames);
  }

  reset(): void {
    this.to = 0;
    this.invalidate();
  }

  /**
   * Invalidates the tapes, because this pass's kernel calls differ from the last block's. Controls, ramps and gates
   * call it themselves.
   */
  invalidate(): void {
    this.invalidations = (this.invalidations + 1) | 0;
  }

  advance(filledFrames: number): void {
    const { blockFrames } = this;
    const from = this.to % blockFrames;
    if (from === 0) this.block++;
    // When whole blocks follow each other, the spans stay as they are.
    if (from === 0 && filledFrames === this.to && this.starts) return;
    const { span, tiles, earlyTiles } = this;
    const tilesFrom = from & -TILE_FRAMES;
    const tilesTo = (filledFrames + TILE_FRAMES - 1) & -TILE_FRAMES;
    const half = blockFrames >> 1;
    span[0] = from;
    span[1] = this.to = filledFrames;
    tiles[0] = tilesFrom;
    tiles[1] = tilesTo;
    earlyTiles[0] = Math.min(tilesFrom, half);
    earlyTiles[1] = Math.min(tilesTo, half);
    this.starts = from === 0;
    this.ends = filledFrames === blockFrames;
  }
}
