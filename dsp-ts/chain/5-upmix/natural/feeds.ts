import type { Context } from '../../../blocks/context.ts';
import { Watch } from '../../../blocks/watch.ts';
import {
  added,
  type Complex,
  createSpectrum,
  powerOf,
  product,
  type Spectrum,
  scaled,
} from '../../../formulas/complex.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import { PAIR_CONTROLS, PAIRS, pairAmount } from '../pairs.ts';
import { PairResponses } from './pair-responses.ts';
import { mixed, mixOf, type Totals, turnOf } from './phasing.ts';

const NO_PAIRS: Totals = { power: 0, folded: { re: 0, im: 0 }, magnitude: 0 };

const withPair = formula((others: Totals, response: Complex, amount: number): Totals => {
  const filter = scaled(response, amount);
  return {
    power: others.power + powerOf(filter),
    folded: added(others.folded, scaled(filter, Math.SQRT1_2)),
    magnitude: others.magnitude + Math.SQRT1_2 * Math.sqrt(powerOf(filter)),
  };
});

/** Scales the filters by a gain, so that their powers and that of the front add up to 1. */
const shared = formula(({ power, folded, magnitude }: Totals, front: number) => {
  const gain = 1 / Math.sqrt(power + front ** 2);
  const totals = { power: power * gain ** 2, folded: scaled(folded, gain), magnitude: magnitude * gain };
  return { gain, totals, frontChange: front * gain - 1 };
});

const levelled = formula((response: Complex, amount: number, gain: number) => scaled(response, amount * gain));

/** Designs the filters that share the ambience between L and R and the other pairs, at constant power. */
export class Feeds {
  /** For each of `PAIRS`: its filter, if the room has the pair. */
  readonly filters: readonly Spectrum[];
  /** What to add of the ambience to L and R, to leave them their share of its power. */
  readonly frontChange: Float32Array;

  private readonly watch: Watch;
  private readonly responses: PairResponses;
  private readonly sharing: Arrays<ReturnType<typeof shared>>;
  private readonly phase: Spectrum;

  constructor(private readonly context: Context) {
    const { grid } = context;
    const totals = { power: grid.create(), folded: createSpectrum(grid.bins), magnitude: grid.create() };
    this.filters = PAIRS.map(() => createSpectrum(grid.bins));
    this.frontChange = grid.create();
    this.watch = new Watch(context, PAIR_CONTROLS);
    this.responses = new PairResponses(context);
    this.sharing = { gain: grid.create(), totals, frontChange: this.frontChange };
    this.phase = createSpectrum(grid.bins);
  }

  /** True if the filters have changed. */
  follow(): boolean {
    if (!this.watch.changed()) return false;
    const { context, filters, responses, sharing, phase } = this;
    const { kernels } = context;
    const turns = context.latencyFrames > 0;
    const { has } = context.routing.room;
    const { totals } = sharing;
    withPair.run(kernels, totals, NO_PAIRS, NO_PAIRS.folded, 0);
    for (let i = 0; i < PAIRS.length; i++) {
      if (has[PAIRS[i].left]) withPair.run(kernels, totals, totals, responses.pairs[i], pairAmount(context, PAIRS[i]));
    }
    shared.run(kernels, sharing, totals, responses.front);
    (turns ? turnOf : mixOf).run(kernels, phase, totals);
    for (let i = 0; i < PAIRS.length; i++) {
      if (!has[PAIRS[i].left]) continue;
      levelled.run(kernels, filters[i], responses.pairs[i], pairAmount(context, PAIRS[i]), sharing.gain);
      (turns ? product : mixed).run(kernels, filters[i], filters[i], phase);
    }
    return true;
  }
}
