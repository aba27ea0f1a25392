import { fieldsOf } from '../../blocks/cells.ts';
import { sum } from '../../formulas/formula.ts';
import type { Kernels } from '../../kernels/index.ts';
import { dotOf } from '../sums.ts';
import type { ReflectionFigures, Taps } from './room.ts';
import type { Segments } from './segments.ts';

export interface Orientation {
  readonly swap: boolean;
  /** The share of the votes that agree, from a half to 1. */
  readonly majority: number;
}

const VOTING_SEGMENTS = 16;

/** Each side comes with its lean: how much of the mid it holds. */
const countVotes = sum((mid: number, theirs: number, theirLean: number, ours: number, ourLean: number) => {
  const agreement = (theirs - theirLean * mid) * (ours - ourLean * mid);
  return { same: agreement > 0 ? 1 : 0, opposite: agreement < 0 ? 1 : 0 };
});

function tapsLike({
  'first-reflection': first = 0,
  reverb = 0,
  'reverb-delay': later,
}: Partial<ReflectionFigures>): Taps {
  return [
    { delayMs: first, gain: Math.sqrt(100 - reverb) },
    { delayMs: later ?? first, gain: Math.sqrt(reverb) },
  ];
}

/**
 * Plays the reference's own mid through its reflections, so that the two can be compared sample by sample, whatever
 * is to be tuned. Their points z share Im z, so they lie in the same quadrant where their sides have the same sign.
 * A lean to one side is taken out of both first: the balance sees to that.
 */
export function voteOnOrientation(
  kernels: Kernels,
  reference: Segments,
  midEnergy: number,
  reflections: Partial<ReflectionFigures>,
): Orientation {
  const votes = fieldsOf(new Float32Array(2), ['same', 'opposite']);
  let [same, opposite] = [0, 0];
  for (const index of reference.sounding(VOTING_SEGMENTS, midEnergy)) {
    const [mid, side] = reference.load(index);
    const ours = reference.through(tapsLike(reflections));
    const leanOf = (signal: Float32Array): number => dotOf(kernels, signal, mid) / dotOf(kernels, mid, mid);
    countVotes.run(kernels, votes, mid, side, leanOf(side), ours, leanOf(ours));
    same += votes.same[0];
    opposite += votes.opposite[0];
  }
  return { swap: opposite > same, majority: Math.max(same, opposite, 0.5) / Math.max(same + opposite, 1) };
}
