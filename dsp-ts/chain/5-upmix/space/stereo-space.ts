import { type Channels, type Context, createChannels } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { assign, plus, plusScaled } from '../../../formulas/arithmetic.ts';
import { PAIRS } from '../pairs.ts';
import type { PairFilter, Space } from './space.ts';
import { Ducker } from './transients.ts';

/** The space controls on the pairs that a stereo method has made. All carry the same sound, so one ducker serves them. */
export class StereoSpace extends Part {
  private readonly ducker: Ducker;
  private readonly filters: readonly PairFilter[];
  /** The sum of the pairs on each side. */
  private readonly sums = createChannels(2, this.context.blockFrames);

  constructor(
    context: Context,
    private readonly space: Space,
  ) {
    super(context);
    this.ducker = new Ducker(space.transients);
    this.filters = PAIRS.map((pair) => space.filterOf(pair));
  }

  process(speakers: Channels): void {
    const { has } = this.context.routing.layout;
    if (this.space.transients.state.on) this.duck(speakers);
    for (let i = 0; i < PAIRS.length; i++) {
      const { left } = PAIRS[i];
      for (let side = 0; has[left] && side < 2; side++) this.filters[i].process(speakers[left + side], side);
    }
  }

  private duck(speakers: Channels): void {
    const { kernels, routing } = this.context;
    const { has } = routing.layout;
    const { sums, ducker } = this;
    for (let side = 0; side < 2; side++) {
      assign.run(kernels, sums[side], 0);
      for (let i = 0; i < PAIRS.length; i++) {
        if (has[PAIRS[i].left]) plus.run(kernels, sums[side], sums[side], speakers[PAIRS[i].left + side]);
      }
    }
    ducker.detect(sums);
    for (let i = 0; i < PAIRS.length; i++) {
      for (let side = 0; has[PAIRS[i].left] && side < 2; side++) ducker.duck(speakers[PAIRS[i].left + side]);
    }
    // An exact fold-down gives the attacks back to L and R by itself.
    for (let side = 0; !this.space.exactness.staysAt(1) && side < 2; side++) {
      plusScaled.run(kernels, speakers[side], speakers[side], sums[side], Math.SQRT1_2);
      ducker.duck(sums[side]);
      plusScaled.run(kernels, speakers[side], speakers[side], sums[side], -Math.SQRT1_2);
    }
  }
}
