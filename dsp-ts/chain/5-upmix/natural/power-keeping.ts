import type { Channels, Context } from '../../../blocks/context.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { assign, plus, times } from '../../../formulas/arithmetic.ts';
import { createSpectrum, type Spectrum } from '../../../formulas/complex.ts';
import { powerComplement } from './centre.ts';
import type { AmbiencePath, Renderer, SumPath } from './renderer.ts';

/** Without an exact fold-down, L and R give up just the power that went elsewhere. */
export class PowerKeeping {
  readonly amount: Ramp;

  private readonly gains: Float32Array;
  private readonly change: Float32Array;
  private readonly filter: Spectrum;
  private readonly centrePath: SumPath;
  private readonly ambiencePath: AmbiencePath;

  constructor(
    private readonly context: Context,
    renderer: Renderer,
    private readonly centred: Float32Array,
    private readonly frontChange: Float32Array,
  ) {
    this.amount = new Ramp(context);
    this.gains = context.grid.create();
    this.change = new Float32Array(context.blockFrames);
    this.filter = createSpectrum(context.grid.bins);
    this.centrePath = renderer.createSumPath();
    this.ambiencePath = renderer.createAmbiencePath(this.filter);
  }

  play(speakers: Channels, centreAmount: Ramp, feedsChanged: boolean): void {
    const { kernels } = this.context;
    const { amount, gains, change } = this;
    if (amount.staysAt(0)) return;
    powerComplement.run(kernels, gains, this.centred, amount.to > 0 ? centreAmount.end : 0);
    assign.run(kernels, change, 0);
    this.centrePath(change, gains);
    for (let side = 0; side < 2; side++) plus.run(kernels, speakers[side], speakers[side], change);
    const changed = feedsChanged || amount.from !== amount.to;
    if (changed) times.run(kernels, this.filter.re, this.frontChange, amount.to);
    this.ambiencePath(speakers[0], speakers[1], changed);
  }
}
