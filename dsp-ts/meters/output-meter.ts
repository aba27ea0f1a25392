import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { TrueMagnitudes } from '../filters/between-samples.ts';
import { assign } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { FRAME } from './frame.ts';
import type { Tally } from './tally.ts';

const FIRST = [0];

const cutOf = formula((gain: number) => 1 - gain);

/** The true peak of the output bus, and the most that the limiter takes from it. */
export class OutputMeter extends Part {
  private readonly magnitudes = new TrueMagnitudes(this.context, this.context.routing.bus.indices.length);
  private readonly values = [new Float32Array(this.context.blockFrames)];

  /** `speakers` are by speaker index. */
  take(speakers: Channels, limiterGain: Float32Array | undefined, tally: Tally): void {
    const { kernels, routing } = this.context;
    const { values } = this;
    const { indices } = routing.bus;
    assign.run(kernels, values[0], 0);
    for (let i = 0; i < indices.length; i++) this.magnitudes.raise(values[0], i, speakers[indices[i]]);
    tally.raisePeaks(FRAME.truePeak, values, FIRST);
    if (!limiterGain) return;
    cutOf.run(kernels, values[0], limiterGain);
    tally.raisePeaks(FRAME.limiterCut, values, FIRST);
  }
}
