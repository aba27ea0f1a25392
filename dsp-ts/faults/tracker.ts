import type { Memory } from '../blocks/memory.ts';
import { leaked } from '../formulas/leak.ts';
import {
  isBelieved,
  isFault,
  PASSAGE_SECONDS,
  type Rule,
  Segmenter,
  type Surroundings,
  type Vote,
} from './segmenter.ts';

/** Observations are forgotten over about eighty of them. */
const KEPT = 0.987;

/** Estimates one fault's value from the votes so far. offline/repair/smoother.ts can use later ones too. */
export class FaultTracker {
  private readonly segmenter: Segmenter;
  private readonly around: Surroundings;
  /** `proved` is the fault of the last long segment, which holds through a passage that isn't believed. */
  private readonly state: { serial: number; faulty: boolean; proved: number };

  constructor(
    memory: Memory,
    private readonly rule: Rule,
  ) {
    this.segmenter = new Segmenter(memory, rule);
    this.around = memory.keep({ others: -1, observations: 0, votes: 0, joined: 0 });
    this.state = memory.keep({ serial: 0, faulty: false, proved: 0 });
  }

  /** True while the latest votes agree on a fault, whether or not that is believed yet. */
  get suspects(): boolean {
    return this.state.faulty;
  }

  /** Gives the fault's value, or 0. */
  take(vote: Vote, seconds: number): number {
    const { segmenter, rule, around, state } = this;
    const joins = segmenter.take(vote, seconds) === segmenter.current;
    const segment = segmenter.current;
    around.observations = KEPT * around.observations + 1;
    around.votes = leaked(around.votes, KEPT) + (Number.isNaN(vote.value) ? 0 : 1);
    around.joined = leaked(around.joined, KEPT) + (joins ? 1 : 0);
    if (segment.serial !== state.serial) {
      state.serial = segment.serial;
      state.faulty = false;
      around.joined = Math.min(around.joined + segment.votes - 1, around.votes);
      around.others++;
    }
    // Once found, a fault is followed through its errors.
    state.faulty = isFault(rule, segment.value, state.faulty ? 0 : segment.variance);
    const own = state.faulty ? segment.value : 0;
    if (own !== 0 && !isBelieved(rule, segment, around)) return state.proved;
    if (segment.seconds >= PASSAGE_SECONDS) {
      state.proved = own;
      around.others = 0;
    }
    return own;
  }
}
