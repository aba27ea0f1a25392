import type { Channels } from '../../../blocks/context.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { Ramp } from '../../../blocks/ramp.ts';
import { scratch, scratchChannels } from '../../../blocks/shared.ts';
import type { History } from '../../../filters/convolution.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { foldGainInBed, USUAL_FOLD_GAIN } from '../../../fold-levels.ts';
import { assign, blend, minus, times } from '../../../formulas/arithmetic.ts';
import { formula, type Operand } from '../../../formulas/formula.ts';
import { SPEAKER } from '../../../layouts.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { PAIR_CONTROLS, PAIRS, type Pair, pairAmount, shareOfLayer } from '../pairs.ts';
import type { PairSpace } from '../space/pair-space.ts';
import type { BankFilters } from '../spread/bank-filters.ts';
import { Difference } from '../spread/difference.ts';
import type { ParentAmbience } from './parent-ambience.ts';

const EXACT = parameterIndex('exact-downmix');
const TOP_LEVEL = parameterIndex('spread-height-level');

/** The share of their parents' bank B that new pairs take. Rears end up about as loud as the sides, and the others lower. */
const REAR_SHARE = 0.8;
const WIDE_SHARE = 0.45;

const parentAfter = formula(
  (parent: number, own: number, ownChange: number, share: number, given: number, folded: number, level: number) =>
    parent + ownChange * share * own - folded * level * given,
);

/** A pair of speakers that a bed gains. */
export class DerivedPair extends Part {
  private readonly difference: Difference | undefined;
  private readonly histories: readonly History[];
  private readonly gain = new Ramp(this.context, 'derived gain');
  /** What the parents give up: of the new speakers' signals, and of their own. */
  private readonly folded = new Ramp(this.context, 'folded share');
  private readonly ownChange = new Ramp(this.context, 'own change');
  /** The fold-down's gain against the usual one. Apart from `folded`, it stays exact while both move. */
  private readonly foldLevel = new Ramp(this.context, 'fold level');
  /** The signals of the new speakers, before their gain. */
  private readonly given = scratchChannels(this.context, 'derived pair', 2);
  private readonly throughA = scratch(this.context, 'through bank A');
  private readonly index: number;
  private readonly follower = new Follower(this.context, [...PAIR_CONTROLS, TOP_LEVEL], () => this.followControls());

  /** `ambiences` are by the index of a parent. */
  constructor(
    context: DesignerContext,
    private readonly banks: BankFilters,
    private readonly ambiences: readonly (ParentAmbience | undefined)[],
    readonly pair: Pair,
    private readonly space: PairSpace,
  ) {
    super(context);
    this.index = PAIRS.indexOf(pair);
    this.difference = pair.above ? new Difference(context) : undefined;
    this.histories = pair.above ? [] : [0, 1].map(() => context.designer.createHistory(context));
  }

  /** `aligned` is the source, as late as the speakers are. The pair is derived from `parent`, as far as `share` says. */
  play(speakers: Channels, source: Channels, aligned: Channels, parent: number, share: Operand): void {
    const { kernels } = this.context;
    const { banks, difference, histories, pair, given } = this;
    this.follower.follow();
    difference?.write(source[parent], source[parent + 1]);
    for (let side = 0; side < histories.length; side++) histories[side].write(source[parent + side]);
    const ambience = this.ambiences[parent];
    if (ambience?.on) ambience.render(this.index);
    if (this.gain.staysAt(0) && !this.space.on) return;
    for (let side = 0; side < 2; side++) {
      if (difference) {
        (side === 0 ? banks.topA : banks.topB).filter(given[side], difference.history);
      } else {
        banks.a.filter(this.throughA, histories[side]);
        // Where the surrounds take bank B of the fronts, the rears take the rest.
        if (pair.left === SPEAKER.Lrs && parent === SPEAKER.L) assign.run(kernels, given[side], this.throughA);
        else minus.run(kernels, given[side], aligned[parent + side], this.throughA);
      }
      if (ambience?.on) ambience.focus.blendInto(given[side], ambience.signals[side]);
      if (share !== 1) times.run(kernels, given[side], given[side], share);
    }
    const taken = this.space.process(given);
    for (let side = 0; side < 2; side++) {
      const speakerIndex = parent + side;
      this.gain.addTo(speakers[pair.left + side], given[side]);
      parentAfter.run(
        kernels,
        speakers[speakerIndex],
        speakers[speakerIndex],
        aligned[speakerIndex],
        this.ownChange.now,
        share,
        taken[side],
        this.folded.now,
        this.foldLevel.now,
      );
    }
  }

  private followControls(): void {
    const { context, pair } = this;
    const exactness = context.controls.values[EXACT];
    const { source, layout } = context.routing;
    // Without surrounds, all pairs draw on L and R, and each layer's pairs share what one would take.
    const fromFronts = !source.has[SPEAKER.Ls];
    const amount = pairAmount(context, pair) * (fromFronts ? shareOfLayer(layout, pair) : 1);
    this.foldLevel.moveTo(blend(1, foldGainInBed(context.controls.values, pair.left) / USUAL_FOLD_GAIN, exactness));
    if (pair.above) {
      this.gain.moveTo(amount * context.controls.gain(TOP_LEVEL));
      this.folded.moveTo(exactness * USUAL_FOLD_GAIN * this.gain.to);
      this.ownChange.moveTo(0);
      return;
    }
    // The share tops out where the new pair has nearly all the power. B is ½ on average.
    const share = Math.min(amount * (fromFronts || pair.left === SPEAKER.Lw ? WIDE_SHARE : REAR_SHARE), 4 / 3);
    const powerKeeping = Math.sqrt(1 - (share * share) / 2) / (1 - share / 2);
    const makeUp = exactness + (1 - exactness) * powerKeeping;
    this.gain.moveTo(Math.SQRT2 * share);
    this.folded.moveTo(makeUp * share);
    this.ownChange.moveTo(makeUp - 1);
  }
}
