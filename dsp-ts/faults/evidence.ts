// Finding no fault doesn't show that there is none: a tone has no slope, and music in a hall no centred source.

import type { Memory } from '../blocks/memory.ts';
import { powerDb } from '../blocks/units.ts';
import { leaked } from '../formulas/leak.ts';
import { correlationOf, FAULTS, type Fault, type PairPowers, RULES } from './faults.ts';
import type { FaultObserver } from './observer.ts';
import { EMPTY_SHARE, SILENT_POWER } from './one-sided.ts';
import { isFault } from './segmenter.ts';

/** A fault is ruled out by a quorum of healthy votes, if they outnumber the others so many times. */
const MAJORITY = 2;

/** A correlation over this rules out inverted polarity. */
const IN_PHASE = 0.25;

/** What the observations so far say for the health of a stereo signal. */
export class Evidence {
  private readonly tallies: readonly { cleared: number; healthy: number; other: number }[];
  private readonly sums: PairPowers & { observations: number };
  /** Over the observations that had a dead side. */
  private readonly oneSided: { weaker: number; louder: number };

  /** Each observation or vote keeps this share of those before it. */
  constructor(
    memory: Memory,
    private readonly kept: number,
  ) {
    this.tallies = FAULTS.map(() => memory.keep({ cleared: 0, healthy: 0, other: 0 }));
    this.sums = memory.keep({ left: 0, right: 0, cross: 0, observations: 0 });
    this.oneSided = memory.keep({ weaker: 0, louder: 0 });
  }

  /** How many observations had sound. */
  get observations(): number {
    return this.sums.observations;
  }

  /** How much louder L is. */
  get leanDb(): number {
    return powerDb((this.sums.left + SILENT_POWER) / (this.sums.right + SILENT_POWER));
  }

  get correlation(): number {
    return correlationOf(this.sums);
  }

  /** How far down a dead side lies, or 0 if it is empty. */
  get faintDb(): number {
    const { weaker, louder } = this.oneSided;
    return weaker > EMPTY_SHARE * louder ? powerDb(louder / weaker) : 0;
  }

  /** After each observation. */
  take(observer: FaultObserver): void {
    const { kept, sums, oneSided } = this;
    const { votes } = observer;
    const { left, right, cross } = observer.powers;
    if (!(Math.max(left, right) > SILENT_POWER)) return;
    sums.observations++;
    sums.left = leaked(sums.left, kept) + left;
    sums.right = leaked(sums.right, kept) + right;
    sums.cross = leaked(sums.cross, kept) + cross;
    if (Math.abs(votes.dead.value) === 1) {
      oneSided.weaker = leaked(oneSided.weaker, kept) + Math.min(left, right);
      oneSided.louder = leaked(oneSided.louder, kept) + Math.max(left, right);
    }
    for (let i = 0; i < FAULTS.length; i++) {
      const { value, variance } = votes[FAULTS[i]];
      // Without a slope, a hall is in phase now and then by chance.
      if (Number.isNaN(value) || (FAULTS[i] === 'inverted' && !Number.isFinite(votes.skewUs.value))) continue;
      const rule = RULES[FAULTS[i]];
      const tally = this.tallies[i];
      const healthy = Math.abs(value) < rule.most && !isFault(rule, value, variance) ? 1 : 0;
      tally.cleared += healthy;
      tally.healthy = leaked(tally.healthy, kept) + healthy;
      tally.other = leaked(tally.other, kept) + 1 - healthy;
    }
  }

  /** True if a good part of the votes is healthy, so that the rest may be passages. */
  partlyRulesOut(fault: Fault): boolean {
    return this.outvotes(fault, 1 / (2 * MAJORITY));
  }

  rulesOut(fault: Fault): boolean {
    const { quorum, least } = RULES[fault];
    // Sides that are equally loud have no imbalance, wherever their sources are.
    if (fault === 'imbalanceDb' && this.observations >= quorum && Math.abs(this.leanDb) < least) return true;
    if (fault === 'inverted' && this.observations >= quorum && this.correlation > IN_PHASE) return true;
    return this.outvotes(fault, MAJORITY);
  }

  private outvotes(fault: Fault, factor: number): boolean {
    const { cleared, healthy, other } = this.tallies[FAULTS.indexOf(fault)];
    return cleared >= RULES[fault].quorum && healthy > factor * other;
  }
}
