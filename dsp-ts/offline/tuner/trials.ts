import type { Kernels } from '../../kernels/index.ts';
import type { Progress } from '../progress.ts';
import { dotOf } from '../sums.ts';
import type { Candidate } from './descent.ts';
import { type PairGoal, pairFigures, sideMoments, solveLevel } from './level.ts';
import { Plane, PlaneTally } from './plane.ts';
import { type Level, reflectionFigures, sideGains } from './room.ts';
import type { Segments } from './segments.ts';
import type { Figures } from './targets.ts';

export interface Trial {
  readonly candidate: Candidate;
  readonly level: Level;
}

/** After a run over the whole file, the candidate's moments are the measured ones. */
export interface Result extends Trial {
  readonly figures: Figures;
}

export function trialOf(candidate: Candidate, goal: PairGoal): Trial {
  return { candidate, level: solveLevel(candidate.moments, goal) };
}

/** Plays the input through rooms, many at a time, and measures what comes out. */
export class Trials {
  private readonly plane: Plane;

  constructor(
    private readonly kernels: Kernels,
    readonly segments: Segments,
    ellipse: number | undefined,
  ) {
    this.plane = new Plane(kernels, segments.longestFrames, ellipse);
  }

  /** On a part of the file, the correlation and the balance are still those to expect of the whole. */
  async run(trials: readonly Trial[], indices: readonly number[], progress: Progress): Promise<Result[]> {
    const { kernels, segments } = this;
    const sums = trials.map(() => ({ own: 0, shared: 0, tally: new PlaneTally() }));
    let energy = 0;
    for (const [done, index] of indices.entries()) {
      const [mid] = segments.load(index);
      energy += dotOf(kernels, mid, mid);
      for (const [i, { candidate, level }] of trials.entries()) {
        const reflections = segments.through(candidate.taps);
        sums[i].own += dotOf(kernels, reflections, reflections);
        sums[i].shared += dotOf(kernels, reflections, mid);
        this.plane.measure(sums[i].tally, mid, this.toSide(reflections, level));
      }
      await progress(done / indices.length);
    }
    return trials.map(({ candidate, level }, i) => {
      const { own, shared, tally } = sums[i];
      const whole = indices.length === segments.count;
      const moments = whole ? { own: own / energy, shared: shared / energy } : candidate.moments;
      const pair = pairFigures(sideMoments(moments, level));
      const figures = { ...pair, ...tally.figures, ...reflectionFigures(candidate.taps) };
      return { candidate: { ...candidate, moments }, level, figures };
    });
  }

  /** Of the segment that was loaded last. */
  sideOf({ candidate, level }: Trial): Float32Array {
    return this.toSide(this.segments.through(candidate.taps), level);
  }

  /** Works in place. */
  private toSide(reflections: Float32Array, level: Level): Float32Array {
    const { direct, reflected } = sideGains(level);
    this.kernels.mix(reflections, reflections, reflected, this.segments.channels[0], direct);
    return reflections;
  }
}
