import { defaultValues, PARAMETERS } from '../settings/parameters.ts';
import type { Clock } from './clock.ts';
import { gainFromDb } from './units.ts';

/**
 * A continuous parameter counts as moving for this long after its glide. So automation that comes in steps, as from a
 * mouse or a control surface, is one movement, and invalidates the tapes only as it starts and ends.
 */
const HOLD_MS = 100;

/** Moves each parameter toward its target, a block at a time. Stages smooth the steps between blocks. */
export class Controls {
  /** The values that the host has set, in plain units. */
  readonly targets = defaultValues();
  /** The range of indices, end excluded, in which a target may have changed. */
  readonly changedSpan = Float64Array.of(0, PARAMETERS.length);
  /** The smoothed values at the end of this block. Outside a `Follower`, read a continuous one through `value`. */
  readonly values = defaultValues();
  /** Changes whenever a value does. */
  revision = 0;

  private readonly goals = defaultValues();
  private readonly glideBlocks: Int32Array;
  private readonly holdBlocks: Int32Array;
  /** Of the glide and the hold. */
  private readonly blocksLeft = new Int32Array(PARAMETERS.length);
  /** The indices of the parameters that have blocks left. */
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
    this.holdBlocks = Int32Array.from(PARAMETERS, ({ kind }) => (kind === 'number' ? Math.ceil(HOLD_MS / blockMs) : 0));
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

  /** In plain units. A tape would freeze a moving value, so the step that reads one outside a `Follower` is scripted. */
  value(index: number): number {
    const { clock } = this;
    if (!clock.following && this.movedBlock[index] === clock.block) clock.scripted = true;
    return this.values[index];
  }

  /** A percentage as a fraction. */
  fraction(index: number): number {
    return this.value(index) / 100;
  }

  /** A level as a linear gain. */
  gain(index: number): number {
    const parameter = PARAMETERS[index];
    const levelDb = this.value(index);
    return parameter.kind === 'number' && parameter.offAtMinimum && levelDb <= parameter.min ? 0 : gainFromDb(levelDb);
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
      blocksLeft[i] = this.glideBlocks[i] + this.holdBlocks[i];
    }
  }

  /** The tapes stay valid while the same parameters move as in the last block, and all are continuous. */
  private glide(): void {
    const { values, goals, blocksLeft, holdBlocks, moving, movedBlock } = this;
    const { block } = this.clock;
    let steady = this.movingCount === this.movedCount;
    this.movedCount = this.movingCount;
    for (let k = this.movingCount - 1; k >= 0; k--) {
      const i = moving[k];
      const steps = blocksLeft[i] - holdBlocks[i];
      values[i] = steps > 1 ? values[i] + (goals[i] - values[i]) / steps : goals[i];
      steady &&= holdBlocks[i] > 0 && movedBlock[i] === block - 1;
      movedBlock[i] = block;
      if (--blocksLeft[i] === 0) moving[k] = moving[--this.movingCount];
    }
    if (!steady) this.clock.invalidate();
  }
}
