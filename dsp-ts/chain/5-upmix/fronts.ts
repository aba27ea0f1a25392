import { type Channels, createChannels } from '../../blocks/context.ts';
import { DelayLine } from '../../blocks/delay-line.ts';
import { foldInto } from '../../blocks/fold-down.ts';
import { Part } from '../../blocks/part.ts';
import { Ramp } from '../../blocks/ramp.ts';
import { parameterIndex } from '../../settings/parameters.ts';

const EXACT = parameterIndex('exact-downmix');

/**
 * Keeps the fold-down exact. Once the other speakers are done, L and R become the input less the fold-down of those
 * speakers, sample by sample, so that nothing a method does can spoil it.
 */
export class Fronts extends Part {
  /** What the fold-down must return: the aligned input. A method adds any deliberate change to it. */
  readonly target = createChannels(2, this.context.blockFrames);

  private readonly exactness = new Ramp(this.context);
  private readonly lines = this.target.map(() => new DelayLine(this.context, this.context.latencyFrames));

  /** False while the methods' own L and R aren't heard, so that they needn't be made. */
  get leftToMethods(): boolean {
    return !this.exactness.staysAt(1);
  }

  begin(source: Channels): void {
    this.exactness.moveTo(this.context.controls.values[EXACT]);
    for (let side = 0; side < 2; side++) this.lines[side].align(this.target[side], source[side]);
  }

  finish(speakers: Channels): void {
    if (this.exactness.staysAt(0)) return;
    for (let side = 0; side < 2; side++) {
      foldInto(this.context, this.target[side], speakers, side, -1);
      this.exactness.blendInto(speakers[side], this.target[side]);
    }
  }
}
