import type { Context } from '../../../blocks/context.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { createSpectrum, polar, type Spectrum } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import type { Layout } from '../../../layouts.ts';
import { AbBanks } from '../ab-banks.ts';
import { PAIRS, shareOfLayer } from '../pairs.ts';
import { tuningFor } from './tuning.ts';

/** Each level is that of the layer's ambience against what stays in L and R, however many speakers share it. */
const AROUND = { levelDb: 4.5, highPassHz: 80, highPassOrder: 2 };
const ABOVE = { levelDb: -1, highPassHz: 500, highPassOrder: 4 };

const BANK_DEPTH_DB = 9;

/** A wider sway cancels more in the fold-down, until no turn can keep L and R at their share of the power. */
const SWAY_RADIANS = 1;

/** The sway repeats every octave above this, and no faster below it, which keeps its delay under 3 ms. */
const SWAY_KNEE_HZ = 500;

const gainOf = formula((frequencyHz: number, bankA: number, takesA: number, layer: typeof AROUND, level: number) => {
  const bank = takesA > 0 ? bankA : 1 - bankA;
  return level * bank * highPassGain(frequencyHz, layer.highPassHz, layer.highPassOrder);
});

const swayTurnsOf = formula((frequencyHz: number) => Math.log2(1 + frequencyHz / SWAY_KNEE_HZ));

const turning = formula((gain: number, turns: number, turnsAhead: number) =>
  polar(gain, 2 * Math.PI * (turns + turnsAhead)),
);

const swaying = formula((gain: number, turns: number, turnsAhead: number, frequencyHz: number, fromHz: number) => {
  const depth = SWAY_RADIANS / (1 + (fromHz / (frequencyHz + 1)) ** 2);
  return polar(gain, depth * Math.cos(2 * Math.PI * (turns + turnsAhead)));
});

/**
 * The ambience's response in each speaker at the default settings, on the scale where L and R have bank A.
 *
 * The banks alone leave two speakers highly correlated. So each pair's phase also sways with frequency, out of step
 * with the other pairs', and they don't fuse into a phantom image. Without latency a phase can't sway back, so
 * there it keeps turning, at the same pace.
 */
export class PairResponses {
  readonly front: Float32Array;
  /** For each of `PAIRS` that the room has. */
  readonly pairs: readonly Spectrum[];

  private readonly gains: Float32Array;
  private readonly swayTurns: Float32Array;
  private room: Layout | undefined = undefined;

  constructor(private readonly context: Context) {
    const { kernels, grid } = context;
    const banks = new AbBanks(kernels, grid);
    this.front = grid.create();
    banks.gainsOfA(this.front, new Float32Array(banks.plan.count).fill(gainFromDb(-BANK_DEPTH_DB)));
    this.pairs = PAIRS.map(() => createSpectrum(grid.bins));
    this.gains = grid.create();
    this.swayTurns = grid.create();
    swayTurnsOf.run(kernels, this.swayTurns, grid.hz);
    context.memory.onReset(() => this.followRoom());
  }

  private followRoom(): void {
    const { kernels, grid, routing, latencyFrames } = this.context;
    const { room } = routing;
    if (room === this.room) return;
    this.room = room;
    let count = 0;
    for (let i = 0; i < PAIRS.length; i++) count += +room.has[PAIRS[i].left];
    for (let i = 0, place = 0; i < PAIRS.length; i++) {
      const pair = PAIRS[i];
      if (!room.has[pair.left]) continue;
      const layer = pair.above ? ABOVE : AROUND;
      const level = gainFromDb(layer.levelDb) * shareOfLayer(room, pair);
      gainOf.run(kernels, this.gains, grid.hz, this.front, +(pair.bank === 'A'), layer, level);
      const turnsAhead = place++ / count;
      if (latencyFrames === 0) turning.run(kernels, this.pairs[i], this.gains, this.swayTurns, turnsAhead);
      else
        swaying.run(
          kernels,
          this.pairs[i],
          this.gains,
          this.swayTurns,
          turnsAhead,
          grid.hz,
          tuningFor(this.context).swayFromHz,
        );
    }
  }
}
