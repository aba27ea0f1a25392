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
  private readonly normalise: () => void;
  private readonly turn: () => void;
  private readonly work: Float32Array;

  constructor(private readonly context: Context) {
    this.filters = PAIRS.map(() => new Spectrum(context));
    this.frontChange = new Spectrum(context);
    this.watch = new Watch(context, PAIR_CONTROLS);
    this.responses = new PairResponses(context);
    this.folded = new Spectrum(context);
    this.power = context.grid.create();
    this.work = context.grid.create();
    this.normalise = () => this.sharePower();
    const phasing = new Phasing(context);
    this.turn = () => phasing.apply(this.filters, this.folded, this.power);
  }

  reset(): void {
    this.watch.reset();
    this.responses.followRoom();
  }

  follow(): void {
    if (!this.watch.changed()) return;
    for (let i = 0; i < PAIRS.length; i++) {
      this.filters[i].setScaled(this.responses.pairs[i], pairAmount(this.context, PAIRS[i]));
    }
    this.normalise();
    this.turn();
  }

  /** Scales the filters so that their powers, with that of the front, add up to 1 in every bin. */
  private sharePower(): void {
    const { kernels } = this.context;
    const { filters, folded, power, work: gains } = this;
    filters[0].crossPower(power, filters[0]);
    for (let i = 1; i < PAIRS.length; i++) filters[i].addCrossPower(power, filters[i]);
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
