import { Clock } from '../../blocks/clock.ts';
import { Memory } from '../../blocks/memory.ts';
import {
  isBelieved,
  isFault,
  PASSAGE_SECONDS,
  type Rule,
  type Segment,
  Segmenter,
  type Vote,
} from '../../faults/segmenter.ts';

const lastOf = <Item>(items: readonly Item[]): Item | undefined => items[items.length - 1];

/** A fault's value at a time, or 0. */
export interface Point {
  readonly seconds: number;
  readonly value: number;
}

/** The points of one segment, in order of time. */
export type Polyline = readonly Point[];

interface Estimate {
  readonly seconds: number;
  value: number;
  variance: number;
}

interface Noted {
  segment: Segment;
  readonly estimates: Estimate[];
  /** Of its votes. */
  readonly times: number[];
}

/** Lets each estimate learn from the later ones too (Rauch, Tung and Striebel), so that it doesn't lag a drift. */
function smoothed(estimates: readonly Estimate[], { drift }: Rule): Estimate[] {
  const result = estimates.map((estimate) => ({ ...estimate }));
  for (let i = result.length - 2; i >= 0; i--) {
    const [own, next] = [result[i], result[i + 1]];
    const foreseen = own.variance + drift * (next.seconds - own.seconds);
    const share = own.variance / foreseen;
    own.value += share * (next.value - own.value);
    own.variance += share ** 2 * (next.variance - foreseen);
  }
  return result;
}

/**
 * Estimates one fault's value from the votes of the whole recording. A segment that is believed counts from its start.
 */
export class Smoother {
  private readonly segmenter: Segmenter;
  private readonly noted: Noted[] = [];
  private challenger: Noted | undefined;
  /** The times of the observations, and of those that voted. */
  private readonly observed: number[] = [];
  private readonly cast: number[] = [];

  constructor(private readonly rule: Rule) {
    this.segmenter = new Segmenter(new Memory(new Clock(1)), rule);
  }

  take(vote: Vote, seconds: number): void {
    const segment = this.segmenter.take(vote, seconds - (lastOf(this.observed) ?? 0));
    this.observed.push(seconds);
    if (!Number.isNaN(vote.value)) this.cast.push(seconds);
    if (!segment) return;
    const known = [lastOf(this.noted), this.challenger].find((each) => each?.segment.serial === segment.serial);
    const noted = known ?? { segment, estimates: [], times: [] };
    noted.segment = { ...segment };
    noted.times.push(seconds);
    // A steady segment needs only its ends, which keeps a long recording small.
    if (noted.estimates.length > 1 && (!segment.drifts || this.rule.drift === 0)) noted.estimates.pop();
    noted.estimates.push({ seconds, value: segment.value, variance: segment.variance });
    if (segment !== this.segmenter.current) this.challenger = noted;
    else if (noted !== lastOf(this.noted)) this.noted.push(noted);
  }

  /** One for each segment, in order. Time between two of them belongs to the nearer one. */
  polylines(): Polyline[] {
    const { noted } = this;
    const own = noted.map(({ estimates }) => this.pointsOf(estimates));
    const joined = noted.flatMap(({ times }) => times);
    const believed = own.map((points, i) => {
      if (points.every(({ value }) => value === 0)) return true;
      const [from, to] = [points[0].seconds - PASSAGE_SECONDS, points[points.length - 1].seconds + PASSAGE_SECONDS];
      const count = (times: readonly number[]): number => times.filter((time) => time >= from && time <= to).length;
      const around = { observations: count(this.observed), votes: count(this.cast), joined: count(joined) };
      return isBelieved(this.rule, noted[i].segment, { ...around, others: this.othersAround(i) });
    });
    // A passage that isn't believed keeps the fault of the long segment before it, or else of the one after.
    const proved = own.filter((_, i) => believed[i] && noted[i].segment.seconds >= PASSAGE_SECONDS);
    return own.map((points, i) => {
      if (believed[i]) return points;
      const before = lastOf(proved.filter((other) => other[0].seconds < points[0].seconds));
      const value = (lastOf(before ?? []) ?? proved[0]?.[0])?.value ?? 0;
      return points.map(({ seconds }) => ({ seconds, value }));
    });
  }

  private pointsOf(estimates: readonly Estimate[]): Point[] {
    const { rule } = this;
    const points = smoothed(estimates, rule);
    // One fault that is sure carries those beside it, as far as they are faults at all.
    const faulty = points.map(({ value, variance }) => isFault(rule, value, variance));
    const carry = (to: number, from: number): void => {
      faulty[to] ||= faulty[from] && isFault(rule, points[to].value, 0);
    };
    for (let i = 1; i < points.length; i++) carry(i, i - 1);
    for (let i = points.length - 1; i > 0; i--) carry(i - 1, i);
    return points.map(({ seconds, value }, i) => ({ seconds, value: faulty[i] ? value : 0 }));
  }

  /** The segments on both sides, as far as the first long one. */
  private othersAround(index: number): number {
    let others = 0;
    for (const step of [-1, 1]) {
      for (let i = index + step; this.noted[i] && others <= this.rule.changes; i += step) {
        others++;
        if (this.noted[i].segment.seconds >= PASSAGE_SECONDS) break;
      }
    }
    return others;
  }
}
