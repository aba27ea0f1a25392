// A side that lies further down than any imbalance is dead. It may hold hiss, crosstalk or a faint copy of its sound, and
// no gain could restore it without the risk of a blast when the verdict is wrong.

import type { Memory } from '../blocks/memory.ts';
import { correlationOf, type PairPowers, RULES } from './faults.ts';
import { NO_VOTE, type Vote } from './segmenter.ts';

/** Shares of the other side's power. Under the first, −35 dB, a side is too faint to show any other fault. */
export const EMPTY_SHARE = 3e-4;
/** A side is dead under −12.8 dB, and alive over −10.5 dB. Music wanders between the two. */
export const DEAD_SHARE = 0.0525;
const ALIVE_SHARE = 0.09;

/** As mean squares. A side under −60 dBFS may hold only the noise of a dead channel. */
const NOISE_POWER = 1e-6;
export const SILENT_POWER = 1e-9;
const LOUDEST_KEPT = 0.99;

/** In a pause, the dead side's hiss stays within this factor, and is unrelated to the other side. It lasts up to 5 s. */
const STEADY_FACTOR = 4;
const UNRELATED = 0.25;
const LONGEST_PAUSE = 40;

/** Votes on which side is dead, from the levels of each observation. */
export class OneSided {
  /** Of the last observation: one side is empty, or else both hold more than noise. */
  empty = false;
  bothSound = false;

  /** The side that last seemed dead, its power then, and the observations since. */
  private readonly last: { side: number; power: number; age: number };
  /** Peak powers; how many votes were healthy; and whether the sides were related in any of those. */
  private readonly past: { loudest: number; left: number; right: number; healthy: number; related: boolean };

  constructor(memory: Memory) {
    this.last = memory.keep({ side: 0, power: 0, age: 0 });
    this.past = memory.keep({ loudest: 0, left: 0, right: 0, healthy: 0, related: false });
  }

  vote(dead: Vote, powers: PairPowers): void {
    const { last, past } = this;
    const { left, right } = powers;
    const louder = Math.max(left, right);
    const weaker = Math.min(left, right);
    const side = left < right ? -1 : 1;
    dead.value = NO_VOTE;
    this.empty = this.bothSound = false;
    if (!(louder > SILENT_POWER)) return;
    past.loudest = Math.max(LOUDEST_KEPT * past.loudest, louder);
    past.left = Math.max(past.left, left);
    past.right = Math.max(past.right, right);
    this.empty = weaker < EMPTY_SHARE * louder;
    this.bothSound = !this.empty && weaker > Math.max(EMPTY_SHARE * past.loudest, Math.min(NOISE_POWER, louder));
    const related = Math.abs(correlationOf(powers)) > UNRELATED;
    const seemsDead = weaker < DEAD_SHARE * louder;
    if (last.side !== 0 && !(seemsDead && side === last.side)) {
      const steady = (last.side < 0 ? left : right) <= STEADY_FACTOR * last.power;
      if (steady && !related && ++last.age <= LONGEST_PAUSE) return;
    }
    if (seemsDead) {
      dead.value = last.side = side;
      last.power = weaker;
      last.age = 0;
      // A tape's leader is no healthy sound, so what follows it needn't outlast a passage.
      const neverRose = (side < 0 ? past.left : past.right) < DEAD_SHARE * louder;
      dead.backing = neverRose && !past.related && past.healthy >= RULES.dead.quorum ? 1 : 0;
    } else if (this.bothSound && weaker > ALIVE_SHARE * louder) {
      dead.value = dead.backing = last.side = 0;
      past.related ||= related;
      past.healthy++;
    }
  }
}
