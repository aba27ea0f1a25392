// Finds the mono room that meets a set of targets. docs/methods/tuner.md has the steps.

import { limited } from '../blocks/units.ts';
import type { Kernels } from '../kernels/index.ts';
import { CrossSpectrum } from '../offline/cross-spectrum.ts';
import { type Progress, stagesOf } from '../offline/progress.ts';
import type { Recording } from '../offline/recording.ts';
import { cheapest } from '../offline/sums.ts';
import { type Candidate, findCandidates } from './candidates.ts';
import { Consensus, invariantsOf } from './invariants.ts';
import type { PairGoal } from './level.ts';
import { Segments } from './segments.ts';
import { distanceFrom, missOf, shortfallOf, type Targets, USUAL_CORRELATION } from './targets.ts';
import { type Result, Trials, trialOf } from './trials.ts';

export interface Wishes {
  /** Without one for the correlation, λ is chosen for the others. */
  readonly targets: Targets;
  readonly swap: boolean;
  readonly ellipse?: number;
  readonly weight: number;
  readonly sigma: number;
}

export interface Tuning extends Result {
  /** How many segments had a say, and whether their invariants came within σ. */
  readonly segments: number;
  readonly settled: boolean;
}

/** Every candidate is tried on so many segments, and the best few on the whole file. */
const SAMPLED_SEGMENTS = 8;
const FINALISTS = 8;
const MOST_VOTING_SEGMENTS = 32;

/** A free correlation follows these targets, or without them the ellipse. */
export const LEADING_FIGURES = ['width', 'mean-width', 'loudness'] as const;

/** It is found in rounds that each try these steps, and then look closer. */
const STEPS = [0, -0.5, 0.5, -1, 1];

/** It leans this much toward its usual value, so that it moves no further than the targets need. */
const PULL = 0.01;

/** −140 dBFS, as a mean square: below the last bit of a 24-bit file. */
const SILENT_POWER = 1e-14;

export function isSilent(energy: number, { frames }: Recording): boolean {
  return !(energy > SILENT_POWER * frames);
}

class Search {
  goal: PairGoal;

  constructor(
    private readonly trials: Trials,
    private readonly wishes: Wishes,
  ) {
    const { targets, swap } = wishes;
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
    return shortfallOf(this.wishes.targets, figures);
  }

  /** Where the correlation is no target, moves it by up to twice `reach`, to suit the targets that there are. */
  async fitCorrelation(
    candidate: Candidate,
    indices: readonly number[],
    reach: number,
    progress: Progress,
  ): Promise<void> {
    const { targets } = this.wishes;
    if (targets.correlation) return;
    const leading = LEADING_FIGURES.some((name) => targets[name]);
    const costOf = ({ figures }: Result): number =>
      PULL * Math.abs(figures.correlation - USUAL_CORRELATION) +
      (leading
        ? distanceFrom(targets, Object.fromEntries(LEADING_FIGURES.map((name) => [name, figures[name]])))
        : // Half the allowance, so that another room still keeps it.
          shortfallOf(targets, { outliers: 2 * figures.outliers }));
    for (const [round, stage] of stagesOf(progress, 1, 1, 1, 1).entries()) {
      const goals = STEPS.map((step) => ({
        ...this.goal,
        correlation: limited(this.goal.correlation + (step * reach) / 3 ** round, 0, 1),
      }));
      const results = await this.trials.run(
        goals.map((goal) => trialOf(candidate, goal)),
        indices,
        stage,
      );
      this.goal = goals[results.indexOf(cheapest(results, costOf))];
    }
  }

  /** Each segment picks its loudest room, until the invariants agree. */
  async vote(
    candidates: readonly Candidate[],
    indices: readonly number[],
    progress: Progress,
  ): Promise<Consensus<Candidate>> {
    const consensus = new Consensus<Candidate>(this.wishes.sigma);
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
    const { loudness } = this.wishes.targets;
    return loudness ? missOf(loudness, figures.loudness) : -figures.loudness;
  }
}

export async function tune(kernels: Kernels, mono: Recording, wishes: Wishes, progress: Progress): Promise<Tuning> {
  const free = wishes.targets.correlation ? 0 : 1;
  const [listening, rough, sifting, final, voting, fine, checking] = stagesOf(progress, 4, free, 2, 6, 1, 12 * free, 2);
  const spectrum = await CrossSpectrum.of(kernels, mono, listening);
  const [energy] = spectrum.energies;
  if (isSilent(energy, mono)) throw new Error('it is silent, so there is nothing to tune');
  const segments = new Segments(kernels, mono);
  const search = new Search(new Trials(kernels, segments, wishes.ellipse), wishes);
  const sounding = segments.sounding(MOST_VOTING_SEGMENTS, energy);
  const sample = sounding.slice(0, SAMPLED_SEGMENTS);

  const brief = { ...wishes, autocorrelation: spectrum.autocorrelation(), sampleRateHz: mono.sampleRateHz };
  const candidates = findCandidates({ ...brief, goal: search.goal });
  await search.fitCorrelation(candidates[0], sample, 0.6, rough);
  const sifted = await search.rank(candidates, sample, sifting);
  const finalists = await search.rank(
    sifted.slice(0, FINALISTS).map(({ candidate }) => candidate),
    segments.all,
    final,
  );
  const nearest = finalists.filter((result) => search.shortfall(result) === search.shortfall(finalists[0]));

  const consensus = await search.vote(
    nearest.map(({ candidate }) => candidate),
    sounding,
    voting,
  );
  const { choice, settled } = consensus.verdict;
  await search.fitCorrelation(choice, segments.all, 0.15, fine);
  const [result] = await search.rank([choice], segments.all, checking);
  return { ...result, segments: consensus.segments, settled };
}
