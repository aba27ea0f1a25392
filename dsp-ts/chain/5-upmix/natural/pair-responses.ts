import type { Context } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { createSpectrum, polar } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import type { Layout } from '../../../layouts.ts';
import { AbBanks } from '../ab-banks.ts';
import { PAIRS, shareOfLayer } from '../pairs.ts';
import { type Tuning, tuningFor } from './tuning.ts';

/** Each level is that of the layer's ambience against what stays in L and R, however many speakers share it. */
const AROUND = { levelDb: 4.5, highPassHz: 80, highPassOrder: 2 };
const ABOVE = { levelDb: -1, highPassHz: 500, highPassOrder: 4 };

const BANK_DEPTH_DB = 9;

/** A wider sway cancels more in the fold-down, until no turn can keep L and R at their share of the power. */
const DECORRELATION_RADIANS = 1;

/** The sway repeats every octave above this, and no faster below it, which keeps its delay under 3 ms. */
const DECORRELATION_KNEE_HZ = 500;

const gainOf = formula((frequencyHz: number, bankA: number, takesA: number, layer: typeof AROUND, level: number) => {
  const bank = takesA > 0 ? bankA : 1 - bankA;
  return level * bank * highPassGain(frequencyHz, layer.highPassHz, layer.highPassOrder);
});

const responseOf = formula((gain: number, frequencyHz: number, turnsAhead: number, tuning: Tuning, latency: number) => {
  const radians = 2 * Math.PI * (Math.log2(1 + frequencyHz / DECORRELATION_KNEE_HZ) + turnsAhead);
  const depth = DECORRELATION_RADIANS / (1 + (tuning.decorrelateFromHz / (frequencyHz + 1)) ** 2);
  return polar(gain, latency > 0 ? depth * Math.cos(radians) : radians);
});

/**
 * The ambience's response in each speaker at the default settings, on the scale where L and R have bank A.
 *
 * The banks alone leave two speakers highly correlated. So each pair's phase also sways with frequency, out of step
 * with the other pairs', and they don't fuse into a phantom image. Without latency a phase can't sway back, so
 * there it keeps turning, at the same pace.
 */
export class PairResponses extends Part {
  readonly front = this.context.grid.create();
  /** For each of `PAIRS` that the layout has. */
  readonly pairs = PAIRS.map(() => createSpectrum(this.context.grid.bins));

  private readonly gains = this.context.grid.create();
  private layout: Layout | undefined = undefined;

  constructor(context: Context) {
    super(context);
    const banks = new AbBanks(context.kernels, context.grid);
    banks.gainsOfA(this.front, new Float32Array(banks.plan.count).fill(gainFromDb(-BANK_DEPTH_DB)));
    context.memory.onReset(() => this.followLayout());
  }

  private followLayout(): void {
    const { kernels, grid, routing, latencyFrames } = this.context;
    const { layout } = routing;
    if (layout === this.layout) return;
    this.layout = layout;
    let count = 0;
    for (let i = 0; i < PAIRS.length; i++) count += +layout.has[PAIRS[i].left];
    for (let i = 0, place = 0; i < PAIRS.length; i++) {
      const pair = PAIRS[i];
      if (!layout.has[pair.left]) continue;
      const layer = pair.above ? ABOVE : AROUND;
      const level = gainFromDb(layer.levelDb) * shareOfLayer(layout, pair);
      gainOf.run(kernels, this.gains, grid.hz, this.front, +(pair.bank === 'A'), layer, level);
      responseOf.run(
        kernels,
        this.pairs[i],
        this.gains,
        grid.hz,
        place++ / count,
        tuningFor(this.context),
        latencyFrames,
      );
    }
  }
}
