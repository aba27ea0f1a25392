// The rooms that are worth trying on the audio. They are found from the input's autocorrelation alone.

import { limited } from '../blocks/units.ts';
import { LARGEST_GAIN } from '../mono/room-geometry.ts';
import { cheapest } from '../offline/sums.ts';
import { PARAMETERS, parameterIndex } from '../settings/parameters.ts';
import {
  expectedMoments,
  leanFor,
  type Moments,
  type PairGoal,
  pairFigures,
  sideMoments,
  solveLevel,
} from './level.ts';
import { type Geometry, reflectionFigures, SECOND_MS, type Taps, tapsOf } from './room.ts';
import { distanceFrom, type Targets, USUAL_CORRELATION } from './targets.ts';
import { SOONEST_MS, weightedDelayMs, weightedOpening } from './weights.ts';

export interface Candidate {
  readonly geometry: Geometry;
  readonly taps: Taps;
  readonly moments: Moments;
}

export interface Brief {
  readonly targets: Targets;
  readonly goal: PairGoal;
  readonly weight: number;
  readonly autocorrelation: Float32Array;
  readonly sampleRateHz: number;
}

/** All but the time scale, which follows from a delay. */
type Shape = Omit<Geometry, 'timeMs'>;

const PATTERNS = [0, 25, 50, 75, 100];

/** φ as a share of the opening. Its sign would only exchange the two taps. */
const SOURCE_SHARES = [0, 0.15, 0.3];

/** Of the weighted delay. */
const DELAY_FACTORS = [0.9, 1.1, 1.35];
const NUDGES = Array.from({ length: 41 }, (_, i) => 0.9 + 0.005 * i);

/** The openings are weighed against each other for this. Another goal would scale their λ alike. */
const PLAIN_GOAL = { correlation: USUAL_CORRELATION, balance: 0, swap: false };

/** A room that is this near its targets is left as the weights made it. */
const NEAR_ENOUGH = 0.001;

/** The descent's steps in degrees or per cent: from 16, halved down to the last decimal. */
const STEPS = Array.from({ length: 11 }, (_, i) => 16 / 2 ** i);
const MOST_MOVES = 40;
const DIMENSIONS = ['phi', 'alpha', 'beta', 'pattern'] as const;

const RANGES = Object.fromEntries(
  ([...DIMENSIONS, 'time'] as const).map((name) => [name, PARAMETERS[parameterIndex(`room-${name}`)]]),
);

function settable(name: string, value: number, decimals: number): number {
  return Math.round(limited(value, RANGES[name].min, RANGES[name].max) * 10 ** decimals) / 10 ** decimals;
}

/** The room of this shape whose first reflection has this delay, as far as the time scale reaches. */
function candidateAt(wanted: Shape, delayMs: number, { autocorrelation, sampleRateHz }: Brief): Candidate {
  const [phi, alpha, beta, pattern] = DIMENSIONS.map((name) => settable(name, wanted[name], 2));
  const shape = { pattern, phi, alpha, beta };
  const geometry = { ...shape, timeMs: settable('time', delayMs / tapsOf({ ...shape, timeMs: 1 })[0].delayMs, 3) };
  const taps = tapsOf(geometry);
  return { geometry, taps, moments: expectedMoments(taps, autocorrelation, sampleRateHz) };
}

/** Delays that have no target count too, or the descent would buy a better balance with an echo. */
function distanceOf({ taps, moments }: Candidate, delayMs: number, { targets, goal }: Brief): number {
  const pair = pairFigures(sideMoments(moments, solveLevel(moments, goal)));
  const early = targets['first-reflection'] ? 0 : Math.max(0, Math.min(delayMs, SOONEST_MS) - taps[0].delayMs);
  const late = targets['reverb-delay'] ? 0 : Math.max(0, taps[1].delayMs - delayMs - Math.max(delayMs, SECOND_MS));
  return distanceFrom(targets, { ...pair, ...reflectionFigures(taps) }) + early + late;
}

/** Angles at which a gain has hit its limit are left out: there, the formulas no longer hold. */
function weightedShape(pattern: number, sourceShare: number, delayMs: number, brief: Brief): Shape {
  const opened = (degrees: number): Shape => ({ pattern, phi: sourceShare * degrees, alpha: degrees, beta: degrees });
  const opening = weightedOpening(brief.weight, (degrees) => {
    const { taps, moments } = candidateAt(opened(degrees), delayMs, brief);
    const { lambda, rho } = solveLevel(moments, PLAIN_GOAL);
    return taps.every(({ gain }) => gain < LARGEST_GAIN) ? (lambda + rho) / 2 : undefined;
  });
  return opened(Math.round(opening));
}

/** Reflections that resemble the direct sound pan it. So this is the nearby delay at which λ and ρ differ least. */
function nudged(shape: Shape, delayMs: number, brief: Brief): number {
  const delays = NUDGES.map((factor) => Math.max(factor * delayMs, SOONEST_MS));
  return cheapest(delays, (delay) => Math.abs(leanFor(candidateAt(shape, delay, brief).moments, brief.goal)));
}

/** Walks toward the targets, one dimension at a time and in ever smaller steps. */
function descend(shape: Shape, delayMs: number, brief: Brief): Candidate {
  let best = candidateAt(shape, delayMs, brief);
  for (const step of STEPS) {
    for (let moves = 0; moves < MOST_MOVES && distanceOf(best, delayMs, brief) > NEAR_ENOUGH; moves++) {
      const { geometry } = best;
      const neighbours = DIMENSIONS.flatMap((name) =>
        [step, -step].map((by) => candidateAt({ ...geometry, [name]: geometry[name] + by }, delayMs, brief)),
      );
      const next = cheapest([best, ...neighbours], (candidate) => distanceOf(candidate, delayMs, brief));
      if (next === best) break;
      best = next;
    }
  }
  return best;
}

/** One for each pattern, source angle and delay. */
export function findCandidates(brief: Brief): Candidate[] {
  const given = brief.targets['first-reflection']?.value;
  const delays = given ? [given] : DELAY_FACTORS.map((factor) => factor * weightedDelayMs(brief.weight));
  return PATTERNS.flatMap((pattern) =>
    SOURCE_SHARES.flatMap((sourceShare) =>
      delays.map((delayMs) => {
        const shape = weightedShape(pattern, sourceShare, delayMs, brief);
        return descend(shape, given ?? nudged(shape, delayMs, brief), brief);
      }),
    ),
  );
}
