// Moves one room toward the targets that the input's autocorrelation can predict.

import { clamp } from '../../blocks/units.ts';
import { PARAMETERS, parameterIndex } from '../../settings/parameters.ts';
import { cheapest } from '../sums.ts';
import { expectedMoments, type Moments, type PairGoal, pairFigures, sideMoments, solveLevel } from './level.ts';
import { betaFor, type Geometry, reflectionFigures, SECOND_MS, type Shape, type Taps, tapsOf } from './room.ts';
import { distanceFrom, type Targets } from './targets.ts';
import { SOONEST_MS } from './weights.ts';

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
  return Math.round(clamp(value, RANGES[name].min, RANGES[name].max) * 10 ** decimals) / 10 ** decimals;
}

/** The room of this shape whose first reflection has this delay, as far as s reaches. A `reverb-delay` decides β. */
export function candidateAt(
  wanted: Shape,
  delayMs: number,
  { targets, autocorrelation, sampleRateHz }: Brief,
): Candidate {
  const [phi, alpha, beta, pattern] = DIMENSIONS.map((name) => settable(name, wanted[name], 2));
  const geometry = { pattern, phi, alpha, beta, timeMs: 1 };
  const later = targets['reverb-delay'];
  if (later) geometry.beta = settable('beta', betaFor(geometry, later.value / delayMs), 2);
  geometry.timeMs = settable('time', delayMs / tapsOf(geometry)[0].delayMs, 3);
  const taps = tapsOf(geometry);
  return { geometry, taps, moments: expectedMoments(taps, autocorrelation, sampleRateHz) };
}

/** Delays that have no target count too, or the descent would buy a better balance with an echo. */
export function distanceOf({ taps, moments }: Candidate, delayMs: number, { targets, goal }: Brief): number {
  const pair = pairFigures(sideMoments(moments, solveLevel(moments, goal)));
  const early = targets['first-reflection'] ? 0 : Math.max(0, Math.min(delayMs, SOONEST_MS) - taps[0].delayMs);
  const late = targets['reverb-delay'] ? 0 : Math.max(0, taps[1].delayMs - delayMs - Math.max(delayMs, SECOND_MS));
  return distanceFrom(targets, pair) + distanceFrom(targets, reflectionFigures(taps)) + early + late;
}

/** Walks toward the targets, one dimension at a time and in ever smaller steps. */
export function descend(shape: Shape, delayMs: number, brief: Brief): Candidate {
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
