import { fieldsOf } from '../../../blocks/cells.ts';
import type { Context } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { type Complex, createSpectrum, polar, scaled } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import type { Layout } from '../../../layouts.ts';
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

const phaseAt = formula((frequencyHz: number, turnsAhead: number, tuning: Tuning, latency: number) => {
  const radians = 2 * Math.PI * (Math.log2(1 + frequencyHz / DECORRELATION_KNEE_HZ) + turnsAhead);
  const depth = DECORRELATION_RADIANS / (1 + (tuning.decorrelateFromHz / (frequencyHz + 1)) ** 2);
  return polar(1, latency > 0 ? depth * Math.cos(radians) : radians);
});

const responseAt = formula(
  (phase: Complex, frequencyHz: number, bankA: number, takesA: number, level: number, lowHz: number, order: number) =>
    scaled(phase, level * (takesA > 0 ? bankA : 1 - bankA) * highPassGain(frequencyHz, lowHz, order)),
);

/** The high cut is given by its period, which is 0 while it is off. */
interface Cuts {
  readonly builtInHz: number;
  readonly lowHz: number;
  readonly highSeconds: number;
}

const raised = (value: number, order: number): number => (order > 2 ? value ** 4 : value ** 2);

/** What turns the built-in low cut into the chosen one, times a second-order Butterworth low-pass. */
const toneAt = formula((frequencyHz: number, { builtInHz, lowHz, highSeconds }: Cuts, order: number) => {
  const low =
    (raised(frequencyHz, order) + raised(builtInHz, order)) / (raised(frequencyHz, order) + raised(lowHz, order));
  return (lowHz > builtInHz ? low : 1) / Math.sqrt(1 + (frequencyHz * highSeconds) ** 4);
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

  private readonly phases = PAIRS.map(() => createSpectrum(this.context.grid.bins));
  private readonly levels = PAIRS.map(() => 0);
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
    const { pairs, phases, front, levels, cuts, tones } = this;
    for (let i = 0; i < LAYERS.length; i++) toneAt.run(kernels, tones[i], grid.hz, cuts[i], LAYERS[i].lowCutOrder);
    for (let i = 0; i < PAIRS.length; i++) {
      const { left, above, bank } = PAIRS[i];
      if (!routing.layout.has[left]) continue;
      const { lowCutOrder } = LAYERS[+above];
      responseAt.run(
        kernels,
        pairs[i],
        phases[i],
        grid.hz,
        front,
        +(bank === 'A'),
        levels[i],
        cuts[+above].builtInHz,
        lowCutOrder,
      );
    }
    return true;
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
      this.levels[i] = LEVELS[+pair.above] * shareOfLayer(layout, pair);
      phaseAt.run(kernels, this.phases[i], grid.hz, place++ / count, tuningFor(this.context), latencyFrames);
    }
  }
}
