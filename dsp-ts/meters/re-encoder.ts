import { type Channels, createChannels } from '../blocks/context.ts';
import { DelayLine } from '../blocks/delay-line.ts';
import { Part } from '../blocks/part.ts';
import { withDesigner } from '../chain/5-upmix/designer-context.ts';
import { assign, plus } from '../formulas/arithmetic.ts';
import { encodeInto } from '../lt-rt/encode.ts';
import { Shifter } from '../lt-rt/shift.ts';

/** Encodes decoded speakers again, for the fold-down's check. */
export class ReEncoder extends Part {
  private readonly shifter = this.context.wholeBlocks ? new Shifter(withDesigner(this.context), 2) : undefined;
  private readonly behind = createChannels(2, this.context.blockFrames);
  private readonly lines = this.behind.map(() => new DelayLine(this.context, this.context.latencyFrames));

  /** Adds the speakers other than L and R to a pair. A shift takes time, and then all of the pair comes out late. */
  addTo(pair: Channels, speakers: Channels): void {
    const { context, shifter, behind } = this;
    const { encoding, turnsBack } = context.routing.matrix;
    const shifts = shifter !== undefined && turnsBack;
    encodeInto(context, pair, speakers, encoding, 1, shifts ? 0 : 1);
    if (!shifts) return;
    for (let side = 0; side < 2; side++) assign.run(context.kernels, behind[side], 0);
    encodeInto(context, behind, speakers, encoding, 0, 1);
    for (let side = 0; side < 2; side++) {
      shifter.shift(behind[side], behind[side], side);
      this.lines[side].align(pair[side], pair[side]);
      plus.run(context.kernels, pair[side], pair[side], behind[side]);
    }
  }
}
