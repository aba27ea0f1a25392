import type { Channels, Context } from '../blocks/context.ts';
import { FoldDown } from '../blocks/fold-down.ts';
import { Ramp } from '../blocks/ramp.ts';
import { optionIndex, parameterIndex } from '../settings/parameters.ts';

const MONITOR = parameterIndex('monitor');
const FOLD_DOWN = optionIndex('monitor', 'fold-down');

/** Plays the fold-down on L and R, and silences the other speakers. */
export class Monitor {
  private readonly foldDowns: readonly FoldDown[];
  private readonly folded: Float32Array;
  private readonly share = new Ramp();

  constructor(private readonly context: Context) {
    this.foldDowns = [new FoldDown(context, 'L'), new FoldDown(context, 'R')];
    this.folded = new Float32Array(context.blockFrames);
  }

  reset(): void {
    this.share.reset();
  }

  process(speakers: Channels): void {
    const { kernels, controls } = this.context;
    const { share, folded } = this;
    share.moveTo(controls.values[MONITOR] === FOLD_DOWN ? 1 : 0);
    if (share.staysAt(0)) return;
    for (let side = 0; side < 2; side++) {
      folded.set(speakers[side]);
      this.foldDowns[side].accumulate(folded, speakers, 1);
      kernels.crossfade(speakers[side], speakers[side], folded, share.from, share.to);
    }
    for (let channel = 2; channel < speakers.length; channel++) {
      kernels.ramp(speakers[channel], speakers[channel], 1 - share.from, 1 - share.to);
    }
  }
}
