import { type Channels, type Context, createChannels, resetAll } from '../../blocks/context.ts';
import { DelayLine } from '../../blocks/delay-line.ts';
import { foldInto } from '../../blocks/fold-down.ts';
import { Ramp } from '../../blocks/ramp.ts';
import type { Layout } from '../../layouts.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const EXACT = parameterIndex('exact-downmix');

/**
 * Keeps the fold-down exact. Once the other speakers are done, L and R become the input less the fold-down of those
 * speakers, sample by sample, so that nothing a method does can spoil it.
 */
export class Fronts {
  /** What the fold-down must return: the aligned input. A method adds any deliberate change to it. */
  readonly target: Channels;

  private readonly exactness: Ramp;
  private readonly lines: readonly DelayLine[];
  private readonly takeOut: (speakers: Channels, room: Layout) => void;

  constructor(private readonly context: Context) {
    this.target = createChannels(2, context.blockFrames);
    this.exactness = new Ramp(context);
    this.lines = this.target.map(() => new DelayLine(context, context.latencyFrames));
    this.takeOut = (speakers: Channels, room: Layout) => {
      for (let side = 0; side < 2; side++) foldInto(context.kernels, this.target[side], speakers, room, side, -1);
    };
  }

  /** False while the methods' own L and R aren't heard, so that they needn't be made. */
  get leftToMethods(): boolean {
    return !this.exactness.staysAt(1);
  }

  reset(): void {
    this.exactness.reset();
    resetAll(this.lines);
  }

  begin(source: Channels): void {
    this.exactness.moveTo(this.context.controls.values[EXACT]);
    for (let side = 0; side < 2; side++) this.lines[side].align(this.target[side], source[side]);
  }

  finish(speakers: Channels): void {
    if (this.exactness.staysAt(0)) return;
    this.takeOut(speakers, this.context.routing.room);
    for (let side = 0; side < 2; side++) this.exactness.blendInto(speakers[side], this.target[side]);
  }
}
