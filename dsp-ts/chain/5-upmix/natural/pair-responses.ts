import type { Channels, Context } from '../../../blocks/context.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { fromPolar } from '../../../filters/minimum-phase.ts';
import type { Layout } from '../../../layouts.ts';
import { AbBanks } from '../ab-banks.ts';
import { PAIRS, shareOfLayer } from '../pairs.ts';

/** Each level is that of the layer's ambience against what stays in L and R, however many speakers share it. */
const AROUND = { levelDb: 4.5, highPassHz: 80, highPassOrder: 2 };
const ABOVE = { levelDb: -1, highPassHz: 500, highPassOrder: 4 };

const BANK_DEPTH_DB = 9;

/** A wider sway cancels more in the fold-down, until no turn can keep L and R at their share of the power. */
const SWAY_RADIANS = 1;

/** The sway repeats every octave above this, and no faster below it, which keeps its delay under 3 ms. */
const SWAY_KNEE_HZ = 500;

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

  private readonly gains: Channels;
  private readonly swayTurns: Float32Array;
  private room: Layout | undefined = undefined;

  constructor(private readonly context: Context) {
    const { kernels, grid } = context;
    const banks = new AbBanks(kernels, grid);
    this.front = grid.create();
    banks.gainsOfA(this.front, new Float32Array(banks.plan.count).fill(gainFromDb(-BANK_DEPTH_DB)));
    this.pairs = PAIRS.map(() => new Spectrum(context));
    this.gains = PAIRS.map(({ above, bank }) => {
      const layer = above ? ABOVE : AROUND;
      const level = gainFromDb(layer.levelDb);
      const gains = grid.create();
      kernels.scale(gains, this.front, bank === 'A' ? level : -level, bank === 'A' ? 0 : level);
      kernels.multiply(gains, gains, grid.highPass(grid.create(), layer.highPassHz, layer.highPassOrder));
      return gains;
    });
    this.swayTurns = grid.hz.map((frequencyHz) => Math.log2(1 + frequencyHz / SWAY_KNEE_HZ));
  }

  followRoom(): void {
    const { kernels, routing } = this.context;
    const { room } = routing;
    if (room === this.room) return;
    this.room = room;
    let count = 0;
    for (let i = 0; i < PAIRS.length; i++) count += +room.has[PAIRS[i].left];
    for (let i = 0, place = 0; i < PAIRS.length; i++) {
      if (!room.has[PAIRS[i].left]) continue;
      const response = this.pairs[i];
      const radians = response.im;
      kernels.scale(radians, this.swayTurns, 2 * Math.PI, (2 * Math.PI * place++) / count);
      if (this.context.latencyFrames > 0) {
        kernels.cosine(radians, radians);
        kernels.scale(radians, radians, SWAY_RADIANS, 0);
      }
      fromPolar(kernels, response.re, response.im, this.gains[i], radians);
      response.setScaled(response, shareOfLayer(room, PAIRS[i]));
    }
  }
}
