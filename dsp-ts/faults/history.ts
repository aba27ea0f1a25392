import type { Context } from '../blocks/context.ts';
import { withOwnMemory } from '../blocks/memory.ts';
import { Part } from '../blocks/part.ts';

/** What a detector has heard. Parts that are built from `inside` forget it on a reset, and at each new programme. */
export class History extends Part {
  readonly inside = withOwnMemory(this.context);
  private programme = 0;

  constructor(context: Context) {
    super(context);
    context.memory.onReset(() => this.forget());
  }

  /** Call it from untaped code, before the detector looks at a block. */
  follow(): void {
    if (this.programme !== this.context.clock.programme) this.forget();
  }

  private forget(): void {
    this.programme = this.context.clock.programme;
    this.inside.memory.reset();
  }
}
