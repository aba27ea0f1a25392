import type { Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { type Grid, highPassGain } from '../../../filters/grid.ts';
import { Iir } from '../../../filters/iir.ts';
import { minus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';

// The top speakers have a fourth-order Butterworth high-pass. With any latency it is part of their FIR filters, and
// has linear phase. A FIR filter without latency would let bass through, so there it is a recursive filter.
const CORNER_HZ = 500;
const DAMPINGS = [2 * Math.cos(Math.PI / 8), 2 * Math.sin(Math.PI / 8)];

const butterworthGain = formula((frequencyHz: number) => Math.sqrt(highPassGain(frequencyHz, CORNER_HZ, 8)));

/** The gains that the top speakers' FIR filters must include. */
export function topHighPass(context: Context, grid: Grid): Float32Array {
  if (context.latencyFrames === 0) return grid.ones;
  const gains = grid.create();
  butterworthGain.run(context.kernels, gains, grid.hz);
  return gains;
}

/** The difference between two speakers, ready for the top speakers' filters. What both play alike is not in it. */
export class Difference extends Part<DesignerContext> {
  readonly history = this.context.designer.createHistory(this.context);
  private readonly highPass = new Iir(this.context, DAMPINGS.length);
  private readonly signal = new Float32Array(this.context.blockFrames);

  constructor(context: DesignerContext) {
    super(context);
    for (const [section, damping] of DAMPINGS.entries()) {
      this.highPass.tune(section, this.highPass.warp(CORNER_HZ), damping, 0, 0, 1);
    }
  }

  write(a: Float32Array, b: Float32Array): void {
    const { signal } = this;
    minus.run(this.context.kernels, signal, a, b);
    if (this.context.latencyFrames === 0) this.highPass.filter(signal, signal);
    this.history.write(signal);
  }
}
