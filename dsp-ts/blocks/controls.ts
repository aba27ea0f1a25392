import { defaultValues, PARAMETERS } from '../settings/parameters.ts';
import { gainFromDb } from './units.ts';

/** Moves each parameter toward its target, a block at a time. Stages smooth the steps between blocks. */
export class Controls {
  /** Where the host wants the parameters, in plain units. */
  readonly targets = defaultValues();
  /** Where they are at the end of this block. */
  readonly values = defaultValues();
  /** Counts the blocks in which a value has moved. */
  revision = 0;

  private readonly goals = defaultValues();
  private readonly glideBlocks: Int32Array;
  private readonly blocksLeft = new Int32Array(PARAMETERS.length);
  /** The indices of the parameters that are on their way. */
  private readonly moving = new Int32Array(PARAMETERS.length);
  private movingCount = 0;
  private fresh = true;

  constructor(blockMs: number) {
    this.glideBlocks = Int32Array.from(PARAMETERS, ({ smoothingMs }) => Math.max(1, Math.round(smoothingMs / blockMs)));
  }

  /** The next block starts at the targets, without a glide. */
  reset(): void {
    this.fresh = true;
  }

  /** True if a value differs from the last block's. */
  advance(targetsChanged: boolean): boolean {
    if (targetsChanged) this.aim();
    if (this.fresh) this.jump();
    else if (this.movingCount > 0) this.glide();
    else return false;
    this.revision++;
    return true;
  }

  /** A percentage as a fraction. */
  fraction(index: number): number {
    return this.values[index] / 100;
  }

  /** A level as a linear gain. */
  gain(index: number): number {
    const parameter = PARAMETERS[index];
    const off = parameter.kind === 'number' && parameter.offAtMinimum && this.values[index] <= parameter.min;
    return off ? 0 : gainFromDb(this.values[index]);
  }

  private jump(): void {
    this.values.set(this.targets);
    this.goals.set(this.targets);
    this.blocksLeft.fill(0);
    this.movingCount = 0;
    this.fresh = false;
  }

  private aim(): void {
    const { targets, goals, blocksLeft } = this;
    for (let i = 0, count = PARAMETERS.length; i < count; i++) {
      if (targets[i] === goals[i]) continue;
      if (blocksLeft[i] === 0) this.moving[this.movingCount++] = i;
      goals[i] = targets[i];
      blocksLeft[i] = this.glideBlocks[i];
    }
  }

  private glide(): void {
    const { values, goals, blocksLeft, moving } = this;
    for (let k = this.movingCount - 1; k >= 0; k--) {
      const i = moving[k];
      values[i] = blocksLeft[i] === 1 ? goals[i] : values[i] + (goals[i] - values[i]) / blocksLeft[i];
      if (--blocksLeft[i] === 0) moving[k] = moving[--this.movingCount];
    }
  }
}
