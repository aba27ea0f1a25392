import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { scratch } from '../../../blocks/shared.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { Iir } from '../../../filters/iir.ts';
import { minus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { ABOVE, builtInLowCutHz } from '../space/layers.ts';

// The top speakers have a fourth-order Butterworth high-pass. With any latency it is part of their FIR filters, and
// has linear phase. A FIR filter without latency would let bass through, so there it is a recursive filter.
const DAMPINGS = [2 * Math.cos(Math.PI / 8), 2 * Math.sin(Math.PI / 8)];

export const topHighPassGain = formula((frequencyHz: number, cornerHz: number) =>
  Math.sqrt(highPassGain(frequencyHz, cornerHz, 8)),
);

/** The difference between two speakers, ready for the top speakers' filters. What both play alike is not in it. */
export class Difference extends Part<DesignerContext> {
  readonly history = this.context.designer.createHistory(this.context);
  private readonly highPass = new Iir(this.context, DAMPINGS.length);
  private readonly signal = scratch(this.context, 'difference');
  private readonly follower = new Follower(this.context, [ABOVE.lowCut], () => {
    const { controls, memory } = this.context;
    if (!memory.fresh && !controls.moves(ABOVE.lowCut)) return;
    const corner = this.highPass.warp(builtInLowCutHz(controls.values, ABOVE));
    for (let i = 0; i < DAMPINGS.length; i++) this.highPass.tune(i, corner, DAMPINGS[i], 0, 0, 1);
  });

  write(a: Float32Array, b: Float32Array): void {
    const { signal } = this;
    minus.run(this.context.kernels, signal, a, b);
    if (this.context.latencyFrames === 0) {
      this.follower.follow();
      this.highPass.filter(signal, signal);
    }
    this.history.write(signal);
  }
}
