// The 90° shift of the surrounds. It advances every frequency by a quarter of its period.

import { Part } from '../blocks/part.ts';
import { shared } from '../blocks/shared.ts';
import type { DesignerContext } from '../filters/fir-designer.ts';
import { type Complex, createSpectrum, polar } from '../formulas/complex.ts';
import { formula } from '../formulas/formula.ts';

/** No filter can turn 0 Hz, or half the sample rate. So the turn eases off within this of them, and no level is lost. */
const EASED_HZ = 25;

/** For a `direction` of 1 it encodes, and for −1 it turns back. */
export const turnAt = formula((frequencyHz: number, highestHz: number, direction: number): Complex => {
  const way = Math.min(Math.min(frequencyHz, highestHz - frequencyHz) / EASED_HZ, 1);
  return polar(1, ((direction * Math.PI) / 2) * way * (2 - way));
});

/** Shifts some signals for encoding, and makes them as late as the chain's other paths. */
export class Shifter extends Part<DesignerContext> {
  private readonly fir = this.context.designer.createFir(this.context);
  private readonly histories;
  private readonly state = this.context.memory.keep({ designed: false });
  private readonly turn = shared(this.context.designer, 'turn', () => createSpectrum(this.context.designer.grid.bins));

  constructor(context: DesignerContext, count: number) {
    super(context);
    this.histories = Array.from({ length: count }, () => context.designer.createHistory(context));
  }

  shift(out: Float32Array, signal: Float32Array, index: number): void {
    if (!this.state.designed) this.design();
    this.histories[index].write(signal);
    this.fir.filter(out, this.histories[index]);
  }

  private design(): void {
    const { kernels, clock, designer, sampleRateHz } = this.context;
    turnAt.run(kernels, this.turn, designer.grid.hz, sampleRateHz / 2, 1);
    this.fir.load(designer.tapsFor(this.turn.re, this.turn.im));
    this.state.designed = true;
    clock.invalidate();
  }
}
