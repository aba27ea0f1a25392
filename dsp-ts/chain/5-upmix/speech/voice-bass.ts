import type { Channels } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { assign } from '../../../formulas/arithmetic.ts';
import { formula, type Operand } from '../../../formulas/formula.ts';
import { type CentreCut, movedFromCentre } from '../centre-cut.ts';
import type { SpeechPart } from './separator.ts';

const movedBack = formula((fronts: readonly number[], bass: number, centred: number, amount: number, gain: number) =>
  movedFromCentre(fronts, bass, Math.SQRT1_2 * centred * amount * gain, Math.SQRT1_2),
);

/** The part of the voice below `centre-low-cut`, which goes back to L and R wherever the voice is added to C. */
export class VoiceBass extends Part {
  private readonly part = { out: new Float32Array(this.context.blockFrames), shares: this.context.grid.zeros };
  private on = false;

  /** Gives what the separator must fill, unless the cut is off or is made later. */
  begin(cut: CentreCut): SpeechPart | undefined {
    this.on = this.context.routing.fromStereo && cut.perBin;
    if (!this.on) return undefined;
    assign.run(this.context.kernels, this.part.out, 0);
    this.part.shares = cut.bassShare;
    return this.part;
  }

  /** For a voice that went to C by the product of these three. */
  leaveCentre(fronts: Channels, centred: Operand, amount: Operand, gain: Operand): void {
    if (this.on) movedBack.run(this.context.kernels, fronts, fronts, this.part.out, centred, amount, gain);
  }
}
