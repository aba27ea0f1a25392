import type { Context } from './context.ts';

/** Tells a stage when to redo a design that depends on a few parameters. */
export class Watch {
  private readonly seen: Float64Array;
  private fresh = true;

  constructor(
    private readonly context: Context,
    private readonly indices: readonly number[],
  ) {
    this.seen = new Float64Array(indices.length);
  }

  reset(): void {
    this.fresh = true;
  }

  /** Ask in every block that adjusts, or reset first. It is true only in a block's first pass. */
  changed(): boolean {
    const { clock, controls } = this.context;
    if (!clock.starts || !(this.fresh || controls.moved)) return false;
    let changed = this.fresh;
    this.fresh = false;
    for (let i = 0; i < this.indices.length; i++) {
      const value = controls.values[this.indices[i]];
      changed ||= value !== this.seen[i];
      this.seen[i] = value;
    }
    return changed;
  }
}
