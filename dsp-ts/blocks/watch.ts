import type { Context } from './context.ts';

/** Tells a stage when to redo a design that depends on a few parameters. */
export class Watch {
  private readonly seen: Float64Array;
  private readonly asked: { revision: number };

  constructor(
    private readonly context: Context,
    private readonly indices: readonly number[],
  ) {
    this.seen = new Float64Array(indices.length);
    this.asked = context.memory.keep({ revision: -1 });
  }

  /** True if one has moved since it was last asked, or after a reset. It is true only in a block's first pass. */
  changed(): boolean {
    const { clock, controls } = this.context;
    if (!clock.starts || this.asked.revision === controls.revision) return false;
    const { indices, seen } = this;
    let changed = this.asked.revision < 0;
    this.asked.revision = controls.revision;
    for (let i = 0; i < indices.length; i++) {
      const value = controls.value(indices[i]);
      changed ||= value !== seen[i];
      seen[i] = value;
    }
    if (changed && !clock.scripted) clock.invalidate();
    return changed;
  }
}
