import type { Context } from '../../../blocks/context.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';
import { Watch } from '../../../blocks/watch.ts';
import { PAIR_CONTROLS, PAIRS, pairAmount } from '../pairs.ts';
import { PairResponses } from './pair-responses.ts';
import { Phasing } from './phasing.ts';

/** Designs the filters that share the ambience between L and R and the other pairs, at constant power. */
export class Feeds {
  /** For each of `PAIRS`: its filter, if the room has the pair. */
  readonly filters: readonly Spectrum[];
  /** What to add of the ambience to L and R, to leave them their share of its power. */
  readonly frontChange: Spectrum;

  private readonly watch: Watch;
  private readonly responses: PairResponses;
  /** The fold-down of the filters, and their summed power. */
  private readonly folded: Spectrum;
  private readonly power: Float32Array;
  private readonly phasing: Phasing;
  private readonly work: Float32Array;

  constructor(private readonly context: Context) {
    this.filters = PAIRS.map(() => new Spectrum(context));
    this.frontChange = new Spectrum(context);
    this.watch = new Watch(context, PAIR_CONTROLS);
    this.responses = new PairResponses(context);
    this.folded = new Spectrum(context);
    this.power = context.grid.create();
    this.phasing = new Phasing(context);
    this.work = context.grid.create();
  }

  reset(): void {
    this.watch.reset();
    this.responses.followRoom();
  }

  follow(): void {
    if (!this.watch.changed()) return;
    this.applyAmounts();
    this.normalise();
    this.phasing.apply(this.filters, this.folded, this.power);
  }

  private applyAmounts(): void {
    const { context, power, work } = this;
    power.fill(0);
    for (let i = 0; i < PAIRS.length; i++) {
      const filter = this.filters[i];
      filter.setScaled(this.responses.pairs[i], pairAmount(context, PAIRS[i]));
      filter.crossPower(work, filter);
      context.kernels.add(power, power, work);
    }
  }

  /** Scales the filters so that their powers, with that of the front, add up to 1 in every bin. */
  private normalise(): void {
    const { kernels } = this.context;
    const { folded, power, work: gains } = this;
    const frontResponse = this.responses.front;
    const frontGains = this.frontChange.re;
    kernels.multiplyAdd(gains, frontResponse, frontResponse, power);
    kernels.divide(power, power, gains);
    kernels.squareRoot(gains, gains);
    kernels.divide(frontGains, frontResponse, gains);
    kernels.divide(gains, frontGains, frontResponse);
    kernels.scale(frontGains, frontGains, 1, -1);
    folded.setScaled(folded, 0);
    for (let i = 0; i < PAIRS.length; i++) {
      const filter = this.filters[i];
      filter.setWeighted(filter, gains);
      folded.setSum(folded, filter);
    }
    folded.setScaled(folded, Math.SQRT1_2);
  }
}
