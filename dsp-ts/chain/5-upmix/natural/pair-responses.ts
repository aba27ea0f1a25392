import { fieldsOf } from '../../../blocks/cells.ts';
import type { Context } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { type Complex, createSpectrum, polar, scaled } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import type { Layout } from '../../../layouts.ts';
import { PARAMETERS } from '../../../settings/parameters.ts';
import { AbBanks } from '../ab-banks.ts';
import { PAIRS, shareOfLayer } from '../pairs.ts';
import { ABOVE, AROUND, builtInLowCutHz, cutsHighs } from '../space/layers.ts';
import { type Tuning, tuningFor } from './tuning.ts';

const LAYERS = [AROUND, ABOVE];

/** The level of each layer's ambience against what stays in L and R, however many speakers share it. */
const LEVELS = [4.5, -1].map(gainFromDb);

const BANK_DEPTH_DB = 9;

/** A deeper phase ripple cancels more in the fold-down, until L and R can't be kept at their share of the power. */
const DECORRELATION_RADIANS = 1;

/** The ripple repeats every octave above this, and no faster below it, which keeps its group delay under 3 ms. */
const DECORRELATION_KNEE_HZ = 500;

const gainAt = formula(
  (frequencyHz: number, bankA: number, takesA: number, level: number, lowHz: number, order: number) => {
    const bank = takesA > 0 ? bankA : 1 - bankA;
    return level * bank * highPassGain(frequencyHz, lowHz, order);
  },
);

const responseAt = formula((gain: number, frequencyHz: number, turnsAhead: number, tuning: Tuning, latency: number) => {
  const radians = 2 * Math.PI * (Math.log2(1 + frequencyHz / DECORRELATION_KNEE_HZ) + turnsAhead);
  const depth = DECORRELATION_RADIANS / (1 + (tuning.decorrelateFromHz / (frequencyHz + 1)) ** 2);
  return polar(gain, latency > 0 ? depth * Math.cos(radians) : radians);
});

/** The high cut is given by its period, which is 0 while it is off. */
interface Cuts {
  readonly builtInHz: number;
  readonly lowHz: number;
  readonly highSeconds: number;
}

const raised = (value: number, order: number): number => (order > 2 ? value ** 4 : value ** 2);

/** The gain that turns a low cut at one corner into one at another. */
function movedCut(frequencyHz: number, fromHz: number, toHz: number, order: number): number {
  return (raised(frequencyHz, order) + raised(fromHz, order)) / (raised(frequencyHz, order) + raised(toHz, order));
}

/** Lowers a response's cut from the default. That is far cheaper than working out its phase again. */
const lowered = formula((response: Complex, frequencyHz: number, usualHz: number, builtInHz: number, order: number) =>
  scaled(response, builtInHz < usualHz ? movedCut(frequencyHz, usualHz, builtInHz, order) : 1),
);

/** What raises the built-in low cut to the chosen one, times a second-order Butterworth low-pass. */
const toneAt = formula((frequencyHz: number, { builtInHz, lowHz, highSeconds }: Cuts, order: number) => {
  const low = lowHz > builtInHz ? movedCut(frequencyHz, builtInHz, lowHz, order) : 1;
  return low / Math.sqrt(1 + (frequencyHz * highSeconds) ** 4);
});

/**
 * The ambience's frequency response in each pair at the default amounts, on the scale where L and R have bank A.
 *
 * The banks alone leave two speakers highly correlated, and they would fuse into a phantom image. So each pair also
 * has a decorrelation filter: its phase ripples over frequency, out of step with the other pairs'. A filter without
 * latency can't advance a phase, so there it keeps turning one way, at the same pace.
 */
export class PairResponses extends Part {
  readonly front = this.context.grid.create();
  /** For each of `PAIRS` that the layout has. */
  readonly pairs = PAIRS.map(() => createSpectrum(this.context.grid.bins));
  /** Per bin, for the layers around and above: the share of those responses that the mixer's cuts leave. */
  readonly tones = LAYERS.map(() => this.context.grid.create());

  /** The responses with the default low cuts. */
  private readonly usual = PAIRS.map(() => createSpectrum(this.context.grid.bins));
  private readonly gains = this.context.grid.create();
  private readonly cuts = LAYERS.map(() => fieldsOf(new Float32Array(3), ['builtInHz', 'lowHz', 'highSeconds']));
  private layout: Layout | undefined = undefined;
  /** The filters of the low latencies are too short for steep cuts, so there space/tone.ts adds them. */
  private readonly follower = new Follower(
    this.context,
    LAYERS.flatMap(({ lowCut, highCut }) => (this.context.wholeBlocks ? [lowCut, highCut] : [lowCut])),
    () => {
      const { controls, wholeBlocks } = this.context;
      const { values } = controls;
      for (let i = 0; i < LAYERS.length; i++) {
        const layer = LAYERS[i];
        this.cuts[i].builtInHz[0] = builtInLowCutHz(values, layer);
        this.cuts[i].lowHz[0] = wholeBlocks ? values[layer.lowCut] : 0;
        this.cuts[i].highSeconds[0] = wholeBlocks && cutsHighs(values, layer) ? 1 / values[layer.highCut] : 0;
      }
    },
  );

  constructor(context: Context) {
    super(context);
    const banks = new AbBanks(context.kernels, context.grid);
    banks.gainsOfA(this.front, new Float32Array(banks.plan.count).fill(gainFromDb(-BANK_DEPTH_DB)));
    context.memory.onReset(() => this.followLayout());
  }

  /** Call it in each pass. True if the responses are new. */
  follow(): boolean {
    if (!this.follower.follow()) return false;
    const { kernels, grid, routing } = this.context;
    const { pairs, usual, cuts, tones } = this;
    for (let i = 0; i < LAYERS.length; i++) toneAt.run(kernels, tones[i], grid.hz, cuts[i], LAYERS[i].lowCutOrder);
    for (let i = 0; i < PAIRS.length; i++) {
      const { left, above } = PAIRS[i];
      if (!routing.layout.has[left]) continue;
      const { lowCut, lowCutOrder } = LAYERS[+above];
      lowered.run(
        kernels,
        pairs[i],
        usual[i],
        grid.hz,
        PARAMETERS[lowCut].default,
        cuts[+above].builtInHz,
        lowCutOrder,
      );
    }
    return true;
  }

  private followLayout(): void {
    const { kernels, grid, routing, latencyFrames } = this.context;
    const { layout } = routing;
    const { usual, gains } = this;
    if (layout === this.layout) return;
    this.layout = layout;
    let count = 0;
    for (let i = 0; i < PAIRS.length; i++) count += +layout.has[PAIRS[i].left];
    for (let i = 0, place = 0; i < PAIRS.length; i++) {
      const pair = PAIRS[i];
      if (!layout.has[pair.left]) continue;
      const { lowCut, lowCutOrder } = LAYERS[+pair.above];
      const level = LEVELS[+pair.above] * shareOfLayer(layout, pair);
      gainAt.run(
        kernels,
        gains,
        grid.hz,
        this.front,
        +(pair.bank === 'A'),
        level,
        PARAMETERS[lowCut].default,
        lowCutOrder,
      );
      responseAt.run(kernels, usual[i], gains, grid.hz, place++ / count, tuningFor(this.context), latencyFrames);
    }
  }
}
