import { clamp } from '../../blocks/units.ts';
import { type Progress, stagesOf } from '../progress.ts';
import { cheapest } from '../sums.ts';
import type { Candidate } from './descent.ts';
import { Consensus, invariantsOf } from './invariants.ts';
import type { PairGoal } from './level.ts';
import {
  distanceFrom,
  LEADING_FIGURES,
  missOf,
  shortfallOf,
  type TuningRequest,
  USUAL_CORRELATION,
} from './targets.ts';
import { type Result, type Trials, trialOf } from './trials.ts';

/** A free correlation is found in rounds that each try these steps, and then look closer. */
const STEPS = [0, -0.5, 0.5, -1, 1];

/** It leans this much toward its usual value, so that it moves no further than the targets need. */
const PULL = 0.01;

/** The steps that judge rooms on the audio. `indices` are those of the segments to use. */
export class Search {
  goal: PairGoal;

  constructor(
    private readonly trials: Trials,
    private readonly request: TuningRequest,
  ) {
    const { targets, swap } = request;
    this.goal = {
      correlation: targets.correlation?.value ?? USUAL_CORRELATION,
      balance: targets.balance?.value ?? 0,
      swap,
    };
  }

  /** The results in order: those that meet the targets first, and among equals the loudest. */
  async rank(candidates: readonly Candidate[], indices: readonly number[], progress: Progress): Promise<Result[]> {
    const trials = candidates.map((candidate) => trialOf(candidate, this.goal));
    const results = await this.trials.run(trials, indices, progress);
    return results.sort((a, b) => this.shortfall(a) - this.shortfall(b) || this.demerit(a) - this.demerit(b));
  }

  shortfall({ figures }: Result): number {
    return shortfallOf(this.request.targets, figures);
  }

  /** Where the correlation is no target, moves it by up to 1.5 times `reach`, to suit the targets that there are. */
  async fitCorrelation(
    candidate: Candidate,
    indices: readonly number[],
    reach: number,
    progress: Progress,
  ): Promise<void> {
    const { targets } = this.request;
    if (targets.correlation) return;
    const leading = LEADING_FIGURES.some((name) => targets[name]);
    // The ellipse gets half its allowance, so that another room still keeps it.
    const missBy = ({ figures }: Result): number =>
      leading
        ? distanceFrom(targets, Object.fromEntries(LEADING_FIGURES.map((name) => [name, figures[name]])))
        : shortfallOf(targets, { outliers: 2 * figures.outliers, balance: figures.balance });
    for (const [round, stage] of stagesOf(progress, 1, 1, 1, 1).entries()) {
      const goals = STEPS.map((step) => ({
        ...this.goal,
        correlation: clamp(this.goal.correlation + (step * reach) / 3 ** round, 0, 1),
      }));
      const results = await this.trials.run(
        goals.map((goal) => trialOf(candidate, goal)),
        indices,
        stage,
      );
      const costOf = (goal: PairGoal): number =>
        missBy(results[goals.indexOf(goal)]) + PULL * Math.abs(goal.correlation - USUAL_CORRELATION);
      this.goal = cheapest(goals, costOf);
      if (costOf(this.goal) === 0) return;
    }
  }

  /** Each segment picks its loudest room, until the invariants agree. */
  async vote(
    candidates: readonly Candidate[],
    indices: readonly number[],
    progress: Progress,
  ): Promise<Consensus<Candidate>> {
    const consensus = new Consensus<Candidate>(this.request.sigma);
    const trials = candidates.map((candidate) => trialOf(candidate, this.goal));
    for (const [done, index] of indices.entries()) {
      const results = await this.trials.run(trials, [index], () => progress(done / indices.length));
      const winner = cheapest(results, (result) => this.demerit(result));
      consensus.add(winner.candidate, invariantsOf(this.trials.segments.channels[0], this.trials.sideOf(winner)));
      if (consensus.verdict.settled) break;
    }
    return consensus;
  }

  /** ∫|z| is to be as large as it can be, unless it has a target. */
  private demerit({ figures }: Result): number {
    const { loudness } = this.request.targets;
    return loudness ? missOf(loudness, figures.loudness) : -figures.loudness;
  }
}
