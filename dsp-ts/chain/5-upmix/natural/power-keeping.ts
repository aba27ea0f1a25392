import type { Channels, Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { assign, plus, times } from '../../../formulas/arithmetic.ts';
import { createSpectrum } from '../../../formulas/complex.ts';
import { powerComplement } from './centre.ts';
import type { Feeds } from './feeds.ts';
import type { AmbiencePath, Renderer, SumPath } from './renderer.ts';

/** Without an exact fold-down, L and R give up just the power that went elsewhere. */
export class PowerKeeping extends Part {
  readonly amount = new Ramp(this.context);

  private readonly gains = this.context.grid.create();
  private readonly change = new Float32Array(this.context.blockFrames);
  private readonly filter = createSpectrum(this.context.grid.bins);
  private readonly centrePath: SumPath;
  private readonly ambiencePath: AmbiencePath;

  constructor(context: Context, renderer: Renderer) {
    super(context);
    this.centrePath = renderer.createSumPath();
    this.ambiencePath = renderer.createAmbiencePath(this.filter);
  }

  play(speakers: Channels, centred: Float32Array, centreAmount: Ramp, feeds: Feeds): void {
    const { kernels, clock } = this.context;
    const { amount, gains, change } = this;
    if (amount.staysAt(0)) return;
    powerComplement.run(kernels, gains, centred, amount.to > 0 ? centreAmount.end : 0);
    assign.run(kernels, change, 0);
    this.centrePath(change, gains);
    for (let side = 0; side < 2; side++) plus.run(kernels, speakers[side], speakers[side], change);
    const changed = feeds.changed || (clock.starts && amount.from !== amount.to);
    if (changed) times.run(kernels, this.filter.re, feeds.frontChange, amount.to);
    this.ambiencePath(speakers[0], speakers[1], changed);
  }
}
