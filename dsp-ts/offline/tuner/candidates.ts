// The rooms that are worth trying on the audio.

import { LARGEST_GAIN } from '../../chain/2-mono-to-stereo/room-geometry.ts';
import { cheapest } from '../sums.ts';
import { type Brief, type Candidate, candidateAt, descend, distanceOf } from './descent.ts';
import { leanFor, solveLevel } from './level.ts';
import type { Shape } from './room.ts';
import { USUAL_CORRELATION } from './targets.ts';
import { SOONEST_MS, weightedDelayMs, weightedOpening } from './weights.ts';

const PATTERNS = [0, 25, 50, 75, 100];

/** φ as a share of the opening. Its sign would only exchange the two taps. */
const SOURCE_SHARES = [0, 0.15, 0.3];

/** Of the weighted delay. */
const DELAY_FACTORS = [0.9, 1.1, 1.35];
const NUDGES = Array.from({ length: 41 }, (_, i) => 0.9 + 0.005 * i);

/** The openings are weighed against each other for this. Another goal would scale their λ alike. */
const PLAIN_GOAL = { correlation: USUAL_CORRELATION, balance: 0, swap: false };

/** For a reverb: every 10° of φ from −60° and of α from 10°, of which the nearest few go on. */
const GRID = Array.from({ length: 15 }, (_, i) => 10 * i);
const FROM_GRID = 15;

/** A room that ends this much further from the targets than the best one has got stuck. */
const STUCK = 0.02;

/** Angles at which a gain has hit its limit are left out: there, the formulas no longer hold. */
function weightedShape(pattern: number, sourceShare: number, delayMs: number, brief: Brief): Shape {
  const opened = (degrees: number): Shape => ({ pattern, phi: sourceShare * degrees, alpha: degrees, beta: degrees });
  const opening = weightedOpening(brief.weight, (degrees) => {
    const { taps, moments } = candidateAt(opened(degrees), delayMs, { ...brief, targets: {} });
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

/** Where a descent starts. */
interface Start {
  readonly shape: Shape;
  readonly delayMs: number;
}

/** One for each pattern, source angle and delay. */
function weightedStarts(brief: Brief): Start[] {
  const given = brief.targets['first-reflection']?.value;
  const delays = given ? [given] : DELAY_FACTORS.map((factor) => factor * weightedDelayMs(brief.weight));
  return PATTERNS.flatMap((pattern) =>
    SOURCE_SHARES.flatMap((sourceShare) =>
      delays.map((delayMs) => {
        const shape = weightedShape(pattern, sourceShare, delayMs, brief);
        return { shape, delayMs: given ?? nudged(shape, delayMs, brief) };
      }),
    ),
  );
}

/** A reverb takes unequal sides, which lie too far from the weighted rooms for a descent to find. */
function gridStarts(brief: Brief): Start[] {
  const delayMs = brief.targets['first-reflection']?.value ?? weightedDelayMs(brief.weight);
  const shapes = PATTERNS.flatMap((pattern) =>
    GRID.flatMap((phi) => GRID.map((opening) => ({ pattern, phi: phi - 60, alpha: opening + 10, beta: opening + 10 }))),
  );
  return shapes
    .map((shape) => ({ shape, delayMs, distance: distanceOf(candidateAt(shape, delayMs, brief), delayMs, brief) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, FROM_GRID);
}

function nearestFrom(starts: readonly Start[], brief: Brief): Candidate[] {
  const ends = starts.map(({ shape, delayMs }) => descend(shape, delayMs, brief));
  const distances = ends.map((end, i) => distanceOf(end, starts[i].delayMs, brief));
  return ends.filter((_, i) => distances[i] <= Math.min(...distances) + STUCK);
}

/** Targets for the reverb fix both taps, which leaves a width no say. So then rooms that ignore them stand too. */
export function findCandidates(brief: Brief): Candidate[] {
  const { reverb, 'reverb-delay': delay, ...others } = brief.targets;
  if (!(reverb || delay)) return nearestFrom(weightedStarts(brief), brief);
  const rivals = others.width ? findCandidates({ ...brief, targets: others }) : [];
  return [...nearestFrom([...weightedStarts(brief), ...gridStarts(brief)], brief), ...rivals];
}
