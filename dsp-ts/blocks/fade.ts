import { type Context, framesOf } from './context.ts';
import { withOwnMemory } from './memory.ts';
import { Ramp } from './ramp.ts';
import { limited } from './units.ts';

const FADE_MS = 20;

/** A ramp that takes the same time to go on or off, whatever the size of a block. */
export class Fade extends Ramp {
  private readonly steps = Math.max(1, Math.round(framesOf(this.context, FADE_MS) / this.context.blockFrames));

  follow(on: boolean): void {
    const step = Math.round(this.to * this.steps) + (on ? 1 : -1);
    this.moveTo(this.fresh ? +on : limited(step / this.steps, 0, 1));
  }

  /** The next block starts here. */
  jumpTo(value: number): void {
    this.to = value;
    this.fresh = false;
  }
}

/**
 * Switches a stage by fading its input, and lets it run until it has rung out. So it never starts in the middle of
 * a sound, however late its filters are, and costs nothing while it is off.
 */
export class Gate {
  readonly fade: Fade;
  /** What is made from this context is reset each time the gate opens. */
  readonly inside: Context;

  private readonly ringOutBlocks: number;
  private blocksLeft = 0;

  constructor(
    private readonly context: Context,
    ringOutMs: number,
  ) {
    this.fade = new Fade(context);
    this.inside = withOwnMemory(context);
    context.memory.onReset(() => {
      this.blocksLeft = 0;
    });
    const ringOutFrames = context.latencyFrames + context.reachFrames + framesOf(context, ringOutMs);
    this.ringOutBlocks = 2 + Math.ceil(ringOutFrames / context.blockFrames);
  }

  /** True if the stage must run. */
  follow(on: boolean): boolean {
    const { clock } = this.context;
    if (!clock.starts) return this.blocksLeft > 0;
    if (on && this.blocksLeft === 0) this.inside.memory.reset();
    this.fade.follow(on);
    const blocksLeft = this.fade.to > 0 ? this.ringOutBlocks : Math.max(0, this.blocksLeft - 1);
    if (blocksLeft !== this.blocksLeft) clock.stir();
    this.blocksLeft = blocksLeft;
    return this.blocksLeft > 0;
  }
}
