// Where a meter frame keeps each reading. A frame is one array of floats, so that a queue can carry it unread.

import { FAULTS } from '../faults/faults.ts';
import { SPEAKERS } from '../layouts.ts';

/** How many samples of L and of R a frame carries for the goniometer. */
export const SCOPE_POINTS = 256;

let nextPlace = 0;

function reserve(count: number): number {
  nextPlace += count;
  return nextPlace - count;
}

export const FRAME = {
  /** How long the frame lasts, or 0 while it isn't complete. The engine knows that this comes first. */
  seconds: reserve(1),
  /** The mean squares start here. By speaker index, before the monitor. */
  powers: reserve(SPEAKERS.length),
  /** K-weighted, and summed over the channels as BS.1770 does. */
  inputLoudness: reserve(1),
  outputLoudness: reserve(1),
  /** The source, and what the fold-down differs from it by. */
  sourcePower: reserve(1),
  foldDownError: reserve(1),
  /** L², R² and LR of the pair that the upmix is given. The mean squares end here. */
  pairPowers: reserve(3),
  /** The largest sample of each speaker, and of L and R after the monitor. */
  peaks: reserve(SPEAKERS.length),
  monitorPeaks: reserve(2),
  /** By speaker index, of the input bus, as `Presence` weighs them. A mono or stereo bus that is taken whole has none. */
  inputPeaks: reserve(SPEAKERS.length),
  /** The speakers' true peak, the largest share that the limiter took, and the true peak of a monitor that is on. */
  truePeak: reserve(1),
  limiterCut: reserve(1),
  monitorTruePeak: reserve(1),
  /** The pair's tracked direction, as a unit vector (L, R). */
  direction: reserve(2),
  /** The mono room's steered λ and ρ, and the correlation that steers them. */
  heldLambda: reserve(1),
  heldRho: reserve(1),
  heldCorrelation: reserve(1),
  /** The share of the newest block's power that is speech, while the model runs. */
  speechShare: reserve(1),
  /** How sure the meters' own model is that someone speaks in the source. */
  speechPresence: reserve(1),
  /** Those of a stereo source, in the order of `FAULTS`. With `repair` on, they are the ones that it corrects. */
  faults: reserve(FAULTS.length),
  /** The `status` of faults/watch.ts. */
  undecidedFaults: reserve(1),
  listensForFaults: reserve(1),
  faintSideDb: reserve(1),
  /** The outermost channel group that `source-detect` has found. */
  detectedGroup: reserve(1),
  scopeLeft: reserve(SCOPE_POINTS),
  scopeRight: reserve(SCOPE_POINTS),
  length: reserve(0),
} as const;
