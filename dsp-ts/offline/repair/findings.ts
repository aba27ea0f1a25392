// What a survey says of a recording, as the plain data of a report.

import type { Evidence } from '../../faults/evidence.ts';
import { FAULTS, type Fault } from '../../faults/faults.ts';
import type { Recording } from '../recording.ts';
import type { Trajectories } from './survey.ts';

type Side = 'L' | 'R';

export type Finding =
  | { readonly kind: 'skew'; readonly channel: Side; readonly lateUs: number }
  | { readonly kind: 'imbalance'; readonly channel: Side; readonly lowDb: number }
  | { readonly kind: 'polarity' }
  /** It has `lowDb` if it is less than 35 dB down. */
  | { readonly kind: 'dead-channel'; readonly channel: Side; readonly lowDb?: number };

/** An amount is the median over the time that has the fault. */
export type FoundFault = Finding & { readonly fromSeconds: number; readonly toSeconds: number };

/** A fault that the sound neither shows nor rules out. Where something hints at it, that is given too. */
export interface UndecidedFault {
  readonly kind: Finding['kind'];
  /** The side that is much quieter over the whole recording, and by how much. */
  readonly channel?: Side;
  readonly lowDb?: number;
  /** Of the whole recording, if that is clearly negative. */
  readonly correlation?: number;
}

/** Of stereo. In a bounce without `repair`, they come from spot checks. */
export interface Findings {
  readonly faults: readonly FoundFault[];
  readonly undecidedFaults: readonly UndecidedFault[];
}

/** Few healthy mixes go past these. Less than about 2 s of sound hints at nothing. */
const ODD_LEAN_DB = 6;
const ODD_CORRELATION = -0.2;
const LEAST_OBSERVATIONS = 16;

const sideOf = (value: number): Side => (value > 0 ? 'R' : 'L');
const tenths = (value: number): number => Math.round(10 * Math.abs(value)) / 10;

const FINDINGS: Readonly<Record<Fault, (value: number, evidence: Evidence) => Finding>> = {
  skewUs: (value) => ({ kind: 'skew', channel: sideOf(value), lateUs: tenths(value) }),
  imbalanceDb: (value) => ({ kind: 'imbalance', channel: sideOf(value), lowDb: tenths(value) }),
  inverted: () => ({ kind: 'polarity' }),
  dead: (value, { faintDb }) => ({
    kind: 'dead-channel',
    channel: sideOf(value),
    ...(faintDb > 0 && { lowDb: tenths(faintDb) }),
  }),
};

/** Rounded as the times of a fault are. */
export const secondsOf = ({ frames, sampleRateHz }: Pick<Recording, 'frames' | 'sampleRateHz'>): number =>
  tenths(frames / sampleRateHz);

function undecided(fault: Fault, { evidence, ltRt }: Trajectories): UndecidedFault {
  const { leanDb, correlation, observations } = evidence;
  const { kind } = FINDINGS[fault](0, evidence);
  if (observations < LEAST_OBSERVATIONS || evidence.partlyRulesOut(fault)) return { kind };
  if (kind === 'imbalance' && Math.abs(leanDb) > ODD_LEAN_DB)
    return { kind, channel: sideOf(leanDb), lowDb: tenths(leanDb) };
  if (kind === 'polarity' && correlation < ODD_CORRELATION && !ltRt)
    return { kind, correlation: Math.round(100 * correlation) / 100 };
  return { kind };
}

/** `startSeconds` is where the recording starts, if it is an excerpt. */
export function findingsIn(trajectories: Trajectories, recording: Recording, startSeconds = 0): Findings {
  const { evidence, dead } = trajectories;
  const faults = FAULTS.flatMap((fault) => {
    const summary = trajectories[fault].summary(recording.frames / recording.sampleRateHz);
    if (!summary) return [];
    return {
      ...FINDINGS[fault](summary.usual, evidence),
      fromSeconds: tenths(startSeconds + summary.fromSeconds),
      toSeconds: tenths(startSeconds + summary.toSeconds),
    };
  });
  // With a dead side, the other faults no longer matter.
  const open = FAULTS.filter((fault) => dead.healthy && trajectories[fault].healthy && !evidence.rulesOut(fault));
  return { faults, undecidedFaults: open.map((fault) => undecided(fault, trajectories)) };
}
