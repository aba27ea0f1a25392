import type { Timing } from '../../../timing.ts';

/** The constants of the steering that depend on the length of its frames. */
export interface Tuning {
  /** Short enough to follow syllables. */
  readonly quickMs: number;
  /** A short look at a narrow band finds a direction even in reverberation. */
  readonly slowMs: number;
  /** How steeply a mixture is parted into what is centred and what is not: 2 or 4. */
  readonly edgeOrder: number;
  /** The ambience leaves a mixture alone within this share of a lone source's edge. */
  readonly closeEdge: number;
  /** A band whose side-to-mid power ratio is under this may hold a voice, even if it isn't clean enough for C. */
  readonly voiceRatio: number;
  /** The pairs are decorrelated above this. */
  readonly decorrelateFromHz: number;
  /** Under a skew, a band with less than this share of all power gives no ambience: its filter would pass the others. */
  readonly faintShare: number;
  /** With `speech-focus`, the ambience gives up this share of what lies in the voice's direction all through a talk. */
  readonly talkGuard: number;
}

/** Its edge is steep, because sound that is split between C and the fronts loses loudness. */
const STUDIO: Tuning = {
  quickMs: 10,
  slowMs: 36,
  edgeOrder: 4,
  closeEdge: 0.65,
  voiceRatio: 0.2,
  decorrelateFromHz: 0,
  faintShare: 0,
  talkGuard: 0.3,
};

/** Short frames can't tell a voice's harmonics from the music between them, and a steep edge would only flutter. */
const ZERO: Tuning = {
  ...STUDIO,
  quickMs: 12,
  slowMs: 22,
  edgeOrder: 2,
  closeEdge: 1,
  faintShare: 3e-4,
  talkGuard: 0.6,
};

/**
 * The speakers' filters take a millisecond of its latency. That is too short to decorrelate low frequencies. And the steering
 * sees a word's start that much later, so it gives a voice a wider berth.
 */
const LIVE: Tuning = { ...ZERO, voiceRatio: 0.24, decorrelateFromHz: 700, faintShare: 0 };

/** 1 / (1 + value^order). Near 1 it is worked out from what it lacks, whose rounding a later root would magnify. */
export function fallOff(value: number, order: number): number {
  const power = order > 2 ? value ** 4 : value ** 2;
  return power < 1 ? 1 - power / (1 + power) : 1 / (1 + power);
}

export function tuningFor(timing: Timing): Tuning {
  return timing.wholeBlocks ? STUDIO : timing.latencyFrames > 0 ? LIVE : ZERO;
}
