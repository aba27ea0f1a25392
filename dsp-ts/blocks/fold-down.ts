import { plusScaled } from '../formulas/arithmetic.ts';
import { foldDownGain, SPEAKERS } from '../layouts.ts';
import type { Channels, Context } from './context.ts';

/** For L and for R, by seat: how much the fold-down adds of each other speaker. */
const GAINS = (['L', 'R'] as const).map((side) =>
  SPEAKERS.map((speaker) => (speaker === side ? 0 : foldDownGain(speaker, side))),
);

/** Adds to `out` the speakers that fold into one side (0 is left), or with a `sign` of −1 takes them out of it. */
export function foldInto(context: Context, out: Float32Array, speakers: Channels, side: number, sign: 1 | -1): void {
  const { seats } = context.routing.room;
  for (let i = 0; i < seats.length; i++) {
    const gain = GAINS[side][seats[i]];
    if (gain > 0) plusScaled.run(context.kernels, out, out, speakers[seats[i]], sign * gain);
  }
}
