import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { createRamps } from '../../../blocks/ramp.ts';
import { added, type Complex, createSpectrum, powerOf, product, scaled } from '../../../formulas/complex.ts';
import { formula } from '../../../formulas/formula.ts';
import { moveAmounts, PAIR_CONTROLS, PAIRS } from '../pairs.ts';
import { PairResponses } from './pair-responses.ts';
import { mixed, mixOf, type Totals, turnOf } from './phasing.ts';

/** `cut` is the power that the mixer's cuts have taken from the pairs. */
type Sums = Totals & { readonly cut: number };

const NO_PAIRS: Sums = { power: 0, folded: { re: 0, im: 0 }, magnitude: 0, cut: 0 };

const withPair = formula((others: Sums, response: Complex, amount: number, tone: number): Sums => {
  const filter = scaled(response, amount * tone);
  return {
    power: others.power + powerOf(filter),
    folded: added(others.folded, scaled(filter, Math.SQRT1_2)),
    magnitude: others.magnitude + Math.SQRT1_2 * Math.sqrt(powerOf(filter)),
    cut: others.cut + powerOf(response) * amount ** 2 * (1 - tone ** 2),
  };
});

/**
 * Scales the filters by a gain, so that their powers and that of the front add up to 1. What the cuts take goes to the
 * front alone, so that a cut has its own slope and leaves the other layer as it is.
 */
const shared = formula(({ power, folded, magnitude, cut }: Sums, front: number) => {
  const gain = 1 / Math.sqrt(power + cut + front ** 2);
  const totals = { power: power * gain ** 2, folded: scaled(folded, gain), magnitude: magnitude * gain, cut };
  return { gain, totals, frontChange: (cut > 0 ? Math.sqrt(front ** 2 + cut) : front) * gain - 1 };
});

const levelled = formula((response: Complex, amount: number, gain: number, tone: number) =>
  scaled(response, amount * gain * tone),
);

/** Designs the filters that share the ambience between L and R and the other pairs, at constant power. */
export class Feeds extends Part {
  /** There is an amount and a filter for each of `PAIRS`. */
  readonly amounts = createRamps(this.context, PAIRS.length);
  readonly filters = PAIRS.map(() => createSpectrum(this.context.grid.bins));
  /** What to add of the ambience to L and R, to leave them their share of its power. */
  readonly frontChange = this.context.grid.create();
  /** True in a pass in which the filters have been redesigned. */
  changed = false;

  private readonly responses = new PairResponses(this.context);
  private readonly gain = this.context.grid.create();
  private readonly phase = createSpectrum(this.gain.length);
  private readonly totals = {
    power: this.gain.slice(),
    folded: createSpectrum(this.gain.length),
    magnitude: this.gain.slice(),
    cut: this.gain.slice(),
  };
  private readonly sharing = { gain: this.gain, totals: this.totals, frontChange: this.frontChange };
  private readonly follower = new Follower(this.context, PAIR_CONTROLS, () => moveAmounts(this.context, this.amounts));

  follow(): void {
    const toneChanged = this.responses.follow();
    this.changed = this.follower.follow() || toneChanged;
    if (!this.changed) return;
    const { kernels, routing, latencyFrames } = this.context;
    const { amounts, filters, responses, totals, phase } = this;
    const { has } = routing.layout;
    withPair.run(kernels, totals, NO_PAIRS, NO_PAIRS.folded, 0, 1);
    for (let i = 0; i < PAIRS.length; i++) {
      if (has[PAIRS[i].left])
        withPair.run(kernels, totals, totals, responses.pairs[i], amounts[i].end, responses.tones[+PAIRS[i].above]);
    }
    shared.run(kernels, this.sharing, totals, responses.front);
    (latencyFrames > 0 ? turnOf : mixOf).run(kernels, phase, totals);
    for (let i = 0; i < PAIRS.length; i++) {
      if (!has[PAIRS[i].left]) continue;
      levelled.run(
        kernels,
        filters[i],
        responses.pairs[i],
        amounts[i].end,
        this.gain,
        responses.tones[+PAIRS[i].above],
      );
      (latencyFrames > 0 ? product : mixed).run(kernels, filters[i], filters[i], phase);
    }
  }
}
