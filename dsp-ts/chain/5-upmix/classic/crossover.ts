import type { Channels } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import type { Ramp } from '../../../blocks/ramp.ts';
import { bandPassGain } from '../../../filters/band-pass.ts';
import type { History } from '../../../filters/convolution.ts';
import type { Fir } from '../../../filters/fir.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { minus } from '../../../formulas/arithmetic.ts';

/** Parts L and R into bands that add up to them, as late as the chain's other paths. */
export class Crossover {
  /** A pair of channels for each. They hold all of the block that has arrived, and not just the frames of this pass. */
  readonly bands: readonly Channels[];

  private readonly faded: Float32Array;
  private readonly lines: readonly DelayLine[];
  private readonly histories: readonly History[];
  /** One for each band but the highest, which is what they leave. */
  private readonly firs: readonly Fir[];

  constructor(
    private readonly context: DesignerContext,
    crossoversHz: readonly number[],
  ) {
    const { kernels, designer, memory, blockFrames, latencyFrames } = context;
    const gains = designer.grid.create();
    this.bands = [0, ...crossoversHz].map(() => [memory.floats(blockFrames), memory.floats(blockFrames)]);
    this.faded = new Float32Array(blockFrames);
    this.lines = [0, 1].map(() => new DelayLine(context, latencyFrames));
    this.histories = crossoversHz.length > 0 ? [0, 1].map(() => designer.createHistory(context)) : [];
    this.firs = crossoversHz.map((upperHz, i) => {
      bandPassGain.run(kernels, gains, designer.grid.hz, i > 0 ? crossoversHz[i - 1] : 0, upperHz);
      const fir = designer.createFir(context);
      fir.load(designer.tapsFor(gains));
      return fir;
    });
  }

  split(source: Channels, fade: Ramp): void {
    const { bands, faded, firs, histories } = this;
    for (let side = 0; side < 2; side++) {
      const highest = bands[firs.length][side];
      fade.scale(faded, source[side]);
      this.lines[side].align(highest, faded);
      if (firs.length > 0) histories[side].write(faded);
      for (let i = 0; i < firs.length; i++) {
        firs[i].filter(bands[i][side], histories[side]);
        minus.run(this.context.kernels, highest, highest, bands[i][side]);
      }
    }
  }
}
