// A fault of the transfer lasts, and what only looks like one passes: a hard-panned solo, an effect in antiphase, a
// talker who is nearer to one microphone. So votes are gathered into segments that agree, and a segment is believed if it
// is long, or if the programme has shown nothing else.

import type { Memory } from '../blocks/memory.ts';

/** A segment that is shorter than this may be a passage of a healthy programme. */
export const PASSAGE_SECONDS = 15;

/** If a greater share of the votes joins no segment, the sources disagree, so the programme has no fault. */
const MOST_STRAYS = 0.15;

/** A segment's mean backing counts from this size. */
const CLEAR_BACKING = 0.25;

/** Values of a vote: the observation shows nothing, or it shows sources that disagree. */
export const NO_VOTE = Number.NaN;
export const SPLIT = Number.POSITIVE_INFINITY;

/** What one observation says of one fault. */
export interface Vote {
  /** 0 is healthy. */
  value: number;
  variance: number;
  /** 1 if more speaks for a fault than a passage could show, −1 if something speaks against it, and otherwise 0. */
  backing: number;
}

export const createVote = (): Vote => ({ value: NO_VOTE, variance: 1e-6, backing: 0 });

export interface Rule {
  /** Values that are further apart, beyond their errors, belong to different segments. */
  readonly tolerance: number;
  /** A value outside these magnitudes is no fault. */
  readonly least: number;
  readonly most: number;
  /** The variance that drift adds in a second. */
  readonly drift: number;
  /** So many votes make a segment. */
  readonly quorum: number;
  /** A short segment needs votes from this share of the observations around it. */
  readonly turnout: number;
  /** How many other segments may lie around a short one whose votes are backed. */
  readonly changes: number;
}

export interface Segment {
  /** A unique number. */
  serial: number;
  value: number;
  variance: number;
  votes: number;
  /** The sum of its votes' `backing`. */
  backing: number;
  seconds: number;
  drifts: boolean;
}

const NO_SEGMENT: Segment = { serial: 0, value: 0, variance: 0, votes: 0, backing: 0, seconds: 0, drifts: false };

export function isFault(rule: Rule, value: number, variance: number): boolean {
  return Math.abs(value) > rule.least + 2 * Math.sqrt(variance) && Math.abs(value) < rule.most;
}

/** What lies around a segment, for about a passage's length. */
export interface Surroundings {
  /** How many other segments. */
  others: number;
  observations: number;
  /** The observations that voted, and those whose vote joined a segment. */
  votes: number;
  joined: number;
}

export function isBelieved(rule: Rule, segment: Segment, around: Surroundings): boolean {
  const backing = segment.backing / segment.votes;
  if (backing < -CLEAR_BACKING || around.joined < (1 - MOST_STRAYS) * around.votes) return false;
  if (segment.seconds >= PASSAGE_SECONDS) return true;
  return (
    around.joined >= rule.turnout * around.observations && around.others <= (backing > CLEAR_BACKING ? rule.changes : 0)
  );
}

/** Sorts one fault's votes into segments, and follows each segment's value as it drifts. */
export class Segmenter {
  private readonly both: readonly Segment[];
  private readonly state: { current: number; serials: number };

  constructor(
    memory: Memory,
    readonly rule: Rule,
  ) {
    this.both = [memory.keep({ ...NO_SEGMENT }), memory.keep({ ...NO_SEGMENT })];
    this.state = memory.keep({ current: 0, serials: 0 });
  }

  /** Its serial is 0 until there is one. */
  get current(): Segment {
    return this.both[this.state.current];
  }

  /** Gives the segment that the vote has joined, which may not have its quorum yet. */
  take(vote: Vote, seconds: number): Segment | undefined {
    const { current, state } = this;
    const challenger = this.both[1 - state.current];
    this.age(current, seconds);
    this.age(challenger, seconds);
    if (Number.isNaN(vote.value)) return undefined;
    const stays = this.agrees(current, vote);
    if (stays || !this.agrees(challenger, vote)) challenger.votes = Math.max(challenger.votes - 2, 0);
    if (stays) return join(current, vote, seconds);
    if (vote.value === SPLIT) return undefined;
    if (challenger.votes === 0) {
      challenger.serial = ++state.serials;
      challenger.backing = challenger.seconds = 0;
      challenger.drifts = false;
    } else if (!this.agrees(challenger, vote)) return undefined;
    join(challenger, vote, seconds);
    if (challenger.votes >= this.rule.quorum) {
      current.votes = 0;
      state.current = 1 - state.current;
    }
    return challenger;
  }

  /** What has always been healthy doesn't drift, or it would wander after every odd source. */
  private age(segment: Segment, seconds: number): void {
    segment.drifts ||= segment.votes > 0 && Math.abs(segment.value) > this.rule.least;
    if (segment.drifts) segment.variance += this.rule.drift * seconds;
  }

  private agrees(segment: Segment, vote: Vote): boolean {
    const reach = this.rule.tolerance + 3 * Math.sqrt(segment.variance + vote.variance);
    return segment.votes > 0 && Math.abs(vote.value - segment.value) < reach;
  }
}

/** A step of a Kalman filter. */
function join(segment: Segment, vote: Vote, seconds: number): Segment {
  const share = segment.votes > 0 ? segment.variance / (segment.variance + vote.variance) : 1;
  segment.value += share * (vote.value - segment.value);
  segment.variance = share * vote.variance;
  segment.votes++;
  segment.backing += vote.backing;
  segment.seconds += seconds;
  return segment;
}
