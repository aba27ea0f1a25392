import { fieldsOf } from '../../blocks/cells.ts';
import { POWERS, sumOfPowers } from '../../formulas/pair.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Progress } from '../progress.ts';
import { dotOf } from '../sums.ts';
import type { Candidate } from './descent.ts';
import { type PairGoal, pairFigures, sideMoments, solveLevel } from './level.ts';
import { Plane, PlaneTally } from './plane.ts';
import { type Level, reflectionFigures, sideGains } from './room.ts';
import { type Segments, weightedSum } from './segments.ts';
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
  private readonly side: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    readonly segments: Segments,
    ellipse: number | undefined,
  ) {
    this.plane = new Plane(kernels, segments.longestFrames, ellipse);
    this.side = new Float32Array(segments.longestFrames);
  }

  /** On a part of the file, the correlation and the balance are still those to expect of the whole. */
  async run(trials: readonly Trial[], indices: readonly number[], progress: Progress): Promise<Result[]> {
    const { kernels, segments } = this;
    const sums = trials.map(() => ({ own: 0, shared: 0, tally: new PlaneTally() }));
    const powers = fieldsOf(new Float32Array(3), POWERS);
    let energy = 0;
    for (const [done, index] of indices.entries()) {
      const [mid] = segments.load(index);
      energy += dotOf(kernels, mid, mid);
      for (const [i, { candidate, level }] of trials.entries()) {
        const reflections = segments.through(candidate.taps);
        sumOfPowers.run(kernels, powers, reflections, mid);
        sums[i].own += powers.left[0];
        sums[i].shared += powers.cross[0];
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

  /** It is valid until the next call. */
  private toSide(reflections: Float32Array, level: Level): Float32Array {
    const { direct, reflected } = sideGains(level);
    const side = this.side.subarray(0, reflections.length);
    weightedSum.run(this.kernels, side, reflections, reflected, this.segments.channels[0], direct);
    return side;
  }
}
