import { defaultValues, PARAMETERS } from '../settings/parameters.ts';
import type { Clock } from './clock.ts';
import { gainFromDb } from './units.ts';

/** Moves each parameter toward its target, a block at a time. Stages smooth the steps between blocks. */
export class Controls {
  /** The values that the host has set, in plain units. */
  readonly targets = defaultValues();
  /** The range of indices, end excluded, in which a target may have changed. */
  readonly changedSpan = Float64Array.of(0, PARAMETERS.length);
  /** The smoothed values, as they are at the end of this block. */
  readonly values = defaultValues();
  /** Changes whenever a value does. */
  revision = 0;
  /** True for each parameter that has a `Follower`. */
  readonly followed = PARAMETERS.map(() => false);

  private readonly goals = defaultValues();
  private readonly glideBlocks: Int32Array;
  private readonly blocksLeft = new Int32Array(PARAMETERS.length);
  /** The indices of the parameters that have not yet reached their targets. */
  private readonly moving = new Int32Array(PARAMETERS.length);
  private movingCount = 0;
  /** For each parameter, the last block in which it moved. And how many moved in the last block. */
  private readonly movedBlock = PARAMETERS.map(() => -1);
  private movedCount = 0;
  private fresh = true;

  constructor(
    private readonly clock: Clock,
    blockMs: number,
  ) {
    this.glideBlocks = Int32Array.from(PARAMETERS, ({ smoothingMs }) => Math.max(1, Math.round(smoothingMs / blockMs)));
  }

  /** The next block starts at the targets, without a glide. */
  reset(): void {
    this.fresh = true;
  }

  /** Call it as a block starts. True if a value may differ from the last block's. */
  advance(targetsChanged: boolean): boolean {
    if (targetsChanged) this.aim();
    if (this.fresh) this.jump();
    else if (this.movingCount > 0 || this.movedCount > 0) this.glide();
    else return false;
    this.revision++;
    return true;
  }

  moves(index: number): boolean {
    return this.movedBlock[index] === this.clock.block;
  }

  /** A percentage as a fraction. */
  fraction(index: number): number {
    return this.read(index) / 100;
  }

  /** A level as a linear gain. */
  gain(index: number): number {
    const parameter = PARAMETERS[index];
    const levelDb = this.read(index);
    return parameter.kind === 'number' && parameter.offAtMinimum && levelDb <= parameter.min ? 0 : gainFromDb(levelDb);
  }

  /**
   * A moving value that is read outside a `Follower` would be frozen on a tape, so reading it invalidates the tapes.
   */
  private read(index: number): number {
    const { clock } = this;
    if (!clock.following && this.moves(index)) clock.invalidate();
    return this.values[index];
  }

  private jump(): void {
    this.values.set(this.targets);
    this.goals.set(this.targets);
    this.blocksLeft.fill(0);
    this.movingCount = this.movedCount = 0;
    this.fresh = false;
  }

  private aim(): void {
    const { targets, goals, blocksLeft, changedSpan } = this;
    for (let i = changedSpan[0] | 0, end = changedSpan[1] | 0; i < end; i++) {
      if (targets[i] === goals[i]) continue;
      if (blocksLeft[i] === 0) this.moving[this.movingCount++] = i;
      goals[i] = targets[i];
      blocksLeft[i] = this.glideBlocks[i];
    }
  }

  /** A tape stays valid while the same parameters move as in the last block, and all have followers. */
  private glide(): void {
    const { values, goals, blocksLeft, moving, movedBlock, followed } = this;
    const { block } = this.clock;
    let steady = this.movingCount === this.movedCount;
    this.movedCount = this.movingCount;
    for (let k = this.movingCount - 1; k >= 0; k--) {
      const i = moving[k];
      const value = blocksLeft[i] === 1 ? goals[i] : values[i] + (goals[i] - values[i]) / blocksLeft[i];
      steady &&= followed[i] && movedBlock[i] === block - 1 && value !== values[i];
      if (value !== values[i]) movedBlock[i] = block;
      values[i] = value;
      if (--blocksLeft[i] === 0) moving[k] = moving[--this.movingCount];
    }
    if (!steady) this.clock.invalidate();
  }
}
