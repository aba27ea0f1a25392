// The sound that has no direction. Each band has a direction vector in the (L, R) plane, the least-squares fit to its
// samples. What lies across that vector is ambience; so is what lies along it, as far as the band is diffuse. A lone
// source lies wholly along it, wherever it is panned, and yields none.

import { clamp } from '../../../blocks/units.ts';
import { formula } from '../../../formulas/formula.ts';
import { type Covariance, sounds } from './covariance.ts';
import { fallOff, type Tuning } from './tuning.ts';

/** A band is all ambience once its weaker axis has this share of the stronger one's power. */
const FULLY_DIFFUSE = 0.15;

/** Keeps the direction of a perfectly even band finite. */
const SHORTEST_VECTOR = 1e-6;

/** Each side's ambience is its own gain times that side, plus `across` times the other. */
export interface Ambience {
  readonly left: number;
  readonly right: number;
  readonly across: number;
}

/**
 * At twice its angle: (1, 0) is hard left, (0, 1) the centre and (−1, 0) hard right. Its focus is 1 for a lone source,
 * and 0 for even ambience.
 */
export function directionOf({ mid, side, lean }: Covariance): { x: number; y: number; focus: number } {
  const x = (2 * lean) / (mid + side);
  // Out-of-phase sound has no place between the front speakers, so it counts as having no direction.
  const y = Math.max((mid - side) / (mid + side), 0);
  const focus = clamp(Math.sqrt(x * x + y * y), SHORTEST_VECTOR, 1);
  return { x: x / focus, y: y / focus, focus };
}

/** The power across a band's direction, against that along it. */
export function weakerAxisOf(covariance: Covariance): number {
  const { focus } = directionOf(covariance);
  return (1 - focus) / (1 + focus);
}

/** The share that is one thing or the other. */
export const either = (a: number, b: number): number => a + (1 - a) * b;

/** Takes out a share of what lies along a direction: I − share × P, where P = ½ [1 + x, y; y, 1 − x] projects onto it. */
export function without(x: number, y: number, share: number): Ambience {
  return { left: 1 - (share * (1 + x)) / 2, right: 1 - (share * (1 - x)) / 2, across: (-share * y) / 2 };
}

/** With a `balance` above 0, off-centre sources count as ambience too. Centred sound never does. */
export const ambienceOf = formula(
  (quick: Covariance, slow: Covariance, centred: number, balance: number, tuning: Tuning): Ambience => {
    const { x, y } = directionOf(slow);
    const lone = Math.max(1 - weakerAxisOf(slow) / FULLY_DIFFUSE, 0);
    const voice = fallOff(quick.side / quick.mid / tuning.voiceRatio, tuning.edgeOrder);
    const direct = either(either(lone, voice) * (1 - Math.max(balance, 0)), centred);
    const { left, right, across } = without(x, y, direct);
    // A low latency plays the start of a sound before it has analysed it. Out of silence, that stays in front.
    const known = sounds(slow) ? 1 : 0;
    return { left: known * left, right: known * right, across: known * across };
  },
);
