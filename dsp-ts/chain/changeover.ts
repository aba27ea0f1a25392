import type { Channels } from '../blocks/context.ts';
import { Fade } from '../blocks/fade.ts';
import { Part } from '../blocks/part.ts';
import { Routing } from '../routing.ts';

/** Changes the routing without a click: the output fades out, the stages start afresh, and their input fades in. */
export class Changeover extends Part {
  readonly fadeIn = new Fade(this.context);
  private readonly fadeOut = new Fade(this.context);
  private readonly wanted = new Routing(this.context.routing.input, this.context.routing.bus);
  private readonly state = this.context.memory.keep({ fresh: true });

  /** Call it as a block starts. True if the stages must be reset, for a routing that is now in place. */
  advance(): boolean {
    const { controls, routing } = this.context;
    const { wanted, fadeIn, fadeOut } = this;
    const { fresh } = this.state;
    wanted.follow(controls.values);
    const changes = fresh || (fadeOut.to === 0 && !routing.equals(wanted));
    if (changes) {
      this.context.clock.invalidate();
      routing.follow(controls.values);
      fadeIn.jumpTo(fresh ? 1 : 0);
      fadeOut.jumpTo(1);
    }
    this.state.fresh = false;
    fadeIn.follow(true);
    fadeOut.follow(routing.equals(wanted));
    return changes;
  }

  fadeOutput(outputs: Channels): void {
    if (this.fadeOut.staysAt(1)) return;
    for (let channel = 0; channel < outputs.length; channel++) this.fadeOut.scale(outputs[channel], outputs[channel]);
  }
}
