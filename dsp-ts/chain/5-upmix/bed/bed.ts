import { type Channels, createChannels } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { scratchChannels } from '../../../blocks/shared.ts';
import { GROUP_OF, layoutWithin } from '../../../detection/channel-groups.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { parentIndex } from '../../../fold-levels.ts';
import { minus } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { SPEAKER, SPEAKERS, sourceSpeakerCount } from '../../../layouts.ts';
import { BedShift } from '../matrix/bed-shift.ts';
import { Method } from '../method.ts';
import { PAIRS, type Pair } from '../pairs.ts';
import { PairSpace } from '../space/pair-space.ts';
import type { Space } from '../space/space.ts';
import { BankFilters } from '../spread/bank-filters.ts';
import { DerivedPair } from './derived-pair.ts';
import { ParentAmbience } from './parent-ambience.ts';

/** The left speakers of the pairs that others are derived from. */
const PARENTS: readonly number[] = [SPEAKER.L, SPEAKER.Ls, SPEAKER.Lrs];

const sumOfSide = formula((front: number, surround: number, rear: number) => front + surround + rear);

/** The share of each channel group that carries sound, or nothing while `source-detect` is off. */
export type Detection = () => Channels | undefined;

/** Passes a surround mix on, and derives the speakers that it lacks from those that it has. */
export class Bed extends Method<DesignerContext> {
  private readonly lines = Array.from(
    { length: sourceSpeakerCount(this.context.routing.input) },
    () => new DelayLine(this.context, this.context.latencyFrames),
  );
  private readonly aligned = this.lines.map((line) => line.delayedBy(this.context.latencyFrames));
  private readonly banks = new BankFilters(this.context);
  /** By speaker index. */
  private readonly ambiences = SPEAKERS.map((_, index) =>
    PARENTS.includes(index) && this.context.routing.input.has[index]
      ? new ParentAmbience(this.context, index)
      : undefined,
  );
  private readonly derivedPairs: readonly DerivedPair[];
  /** The top rears move to the rears once those are found to sound, and fade over to this pair. */
  private readonly overRears: DerivedPair;
  private readonly share = new Float32Array(this.context.blockFrames);
  /** What the dynamics listen to. */
  private readonly sides = createChannels(2, this.context.blockFrames);
  private readonly shift = this.context.wholeBlocks ? new BedShift(this.context) : undefined;

  /** While there is a `detection`, it also derives the pairs that the bed has but leaves silent. */
  constructor(
    context: DesignerContext,
    space: Space,
    private readonly detection: Detection,
  ) {
    super(context);
    const taken = scratchChannels(context, 'taken from parents', 2);
    const derive = (pair: Pair, spare: boolean): DerivedPair =>
      new DerivedPair(context, this.banks, this.ambiences, pair, new PairSpace(context, space, pair, spare, taken));
    this.derivedPairs = PAIRS.map((pair) => derive(pair, false));
    this.overRears = derive(PAIRS.filter(({ left }) => left === SPEAKER.Ltr)[0], true);
  }

  get applies(): boolean {
    return this.context.routing.fromBed;
  }

  override begin(speakers: Channels, source: Channels): void {
    this.play(speakers, source);
    this.shift?.process(speakers, source);
  }

  private play(speakers: Channels, source: Channels): void {
    const { kernels, routing } = this.context;
    const { source: bed, layout } = routing;
    const { banks, derivedPairs, sides } = this;
    const detected = this.detection();
    for (let i = 0; i < bed.indices.length; i++) {
      const speakerIndex = bed.indices[i];
      this.lines[speakerIndex].align(speakers[speakerIndex], source[speakerIndex]);
    }
    if (routing.matrix.encodes || (layout === bed && (!detected || layoutWithin(bed, 1) === bed))) return;
    for (let side = 0; banks.dynamic && side < 2; side++) {
      const rear = bed.has[SPEAKER.Lrs] ? source[SPEAKER.Lrs + side] : 0;
      sumOfSide.run(kernels, sides[side], source[SPEAKER.L + side], source[SPEAKER.Ls + side], rear);
    }
    banks.follow(sides, this.context.designer.grid.ones, false);
    for (let i = 0; i < PARENTS.length; i++) {
      const parent = PARENTS[i];
      if (bed.has[parent]) this.ambiences[parent]?.follow(source[parent], source[parent + 1]);
    }
    for (let i = 0; i < derivedPairs.length; i++) {
      const { left } = derivedPairs[i].pair;
      if (!layout.has[left]) continue;
      if (detected) this.deriveUnused(derivedPairs[i], speakers, source, detected);
      else if (!bed.has[left]) derivedPairs[i].play(speakers, source, this.aligned, parentIndex(left, bed, layout), 1);
    }
  }

  private deriveUnused(derived: DerivedPair, speakers: Channels, source: Channels, detected: Channels): void {
    const { kernels, routing } = this.context;
    const { source: bed, layout } = routing;
    const { aligned, share } = this;
    const { left } = derived.pair;
    const narrowest = layoutWithin(bed, 1);
    if (narrowest.has[left]) return;
    const used = bed.has[left] ? detected[GROUP_OF[left]] : 0;
    const rears = detected[GROUP_OF[SPEAKER.Lrs]];
    const moves = left === SPEAKER.Ltr && bed.has[SPEAKER.Lrs];
    minus.run(kernels, share, 1, moves ? rears : used);
    derived.play(speakers, source, aligned, parentIndex(left, narrowest, layout), share);
    if (!moves) return;
    minus.run(kernels, share, rears, used);
    this.overRears.play(speakers, source, aligned, SPEAKER.Lrs, share);
  }
}
