import { type Channels, type Context, createChannels } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { assign } from '../../../formulas/arithmetic.ts';
import type { Pair } from '../pairs.ts';
import type { PairFilter, Space } from './space.ts';
import { Ducker } from './transients.ts';

/** The space controls on a pair that is taken out of other speakers: those of a bed, or decoded Lt/Rt. */
export class PairSpace extends Part {
  readonly ducker: Ducker;

  private readonly filter: PairFilter;

  constructor(
    context: Context,
    private readonly space: Space,
    pair: Pair,
    spare = false,
    private readonly taken = createChannels(2, context.blockFrames),
  ) {
    super(context);
    this.ducker = new Ducker(space.transients);
    this.filter = space.filterOf(pair, spare);
  }

  get on(): boolean {
    return this.space.transients.state.on || this.filter.on;
  }

  /**
   * Works on the pair in place, and gives what its parents must give up. They always keep the attacks. They make up
   * for the tone and the delay only under an exact fold-down.
   */
  process(pair: Channels): Channels {
    const { space, ducker, filter, taken } = this;
    if (space.transients.state.on) {
      ducker.detect(pair);
      for (let side = 0; side < 2; side++) ducker.duck(pair[side]);
    }
    if (!filter.on) return pair;
    for (let side = 0; side < 2; side++) {
      assign.run(this.context.kernels, taken[side], pair[side]);
      filter.process(pair[side], side);
      space.exactness.blendInto(taken[side], pair[side]);
    }
    return taken;
  }
}
