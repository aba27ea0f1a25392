import { formula } from '../formulas/formula.ts';
import { type Context, framesOf } from './context.ts';
import { withOwnMemory } from './memory.ts';
import { Part } from './part.ts';
import { Ramp } from './ramp.ts';
import { clamp } from './units.ts';

const FADE_MS = 20;

const merged = formula((plain: number, fade: number, processed: number) => plain * (1 - fade) + processed);

/** A ramp that takes the same time to go on or off, whatever the size of a block. */
export class Fade extends Ramp {
  private readonly steps = Math.max(1, Math.round(framesOf(this.context, FADE_MS) / this.context.blockFrames));

  follow(on: boolean): void {
    const step = Math.round(this.to * this.steps) + (on ? 1 : -1);
    this.moveTo(this.state.fresh ? +on : clamp(step / this.steps, 0, 1));
    // Even in a scripted step, because later steps depend on it.
    if (this.moves && this.context.clock.starts) this.context.clock.invalidate();
  }

  /** The next block starts here. */
  jumpTo(value: number): void {
    this.to = value;
    this.state.fresh = false;
  }
}

/** Turns parts on and off. Those that are built from the `inside` context are reset each time it turns on. */
export class Switch<Of extends Context> extends Part<Of> {
  readonly inside = withOwnMemory(this.context);
  readonly state = this.context.memory.keep({ on: false });

  follow(on: boolean): boolean {
    if (on && !this.state.on) this.inside.memory.reset();
    this.state.on = on;
    return on;
  }
}

/**
 * Switches a stage by fading its input, and lets it run until it has rung out. So it never starts in the middle of
 * a sound, however late its filters are, and costs nothing while it is off.
 */
export class Gate<Of extends Context = Context> extends Switch<Of> {
  readonly fade = new Fade(this.context, 'gates');
  private readonly countdown = this.context.memory.keep({ blocks: 0 });
  private readonly ringOutBlocks: number;

  constructor(context: Of, ringOutMs: number) {
    super(context);
    const ringOutFrames = context.latencyFrames + context.reachFrames + framesOf(context, ringOutMs);
    this.ringOutBlocks = 2 + Math.ceil(ringOutFrames / context.blockFrames);
  }

  /**
   * Call it from a `Follower` whose parameter also switches the stage. It invalidates the tapes if `follow` has a
   * change to make.
   */
  expect(on: boolean): void {
    if (this.fade.to !== +on) this.context.clock.invalidate();
  }

  /** True if it is on and this parameter moves. Closing at each pass through "off" would invalidate the tapes. */
  staysOpenFor(index: number): boolean {
    return this.state.on && this.context.controls.moves(index);
  }

  /** In place: joins the share of a signal that the fade kept out of the stage with what the stage made of the rest. */
  merge(signal: Float32Array, processed: Float32Array): void {
    merged.run(this.context.kernels, signal, signal, this.fade.now, processed);
  }

  /** True if the stage must run. */
  override follow(on: boolean): boolean {
    const { countdown, fade } = this;
    if (!this.context.clock.starts) return this.state.on;
    fade.follow(on);
    const blocksLeft = fade.to > 0 ? this.ringOutBlocks : Math.max(0, countdown.blocks - 1);
    if (blocksLeft !== countdown.blocks) this.context.clock.invalidate();
    countdown.blocks = blocksLeft;
    return super.follow(blocksLeft > 0);
  }
}
