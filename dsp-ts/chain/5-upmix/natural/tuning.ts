import type { Timing } from '../../../timing.ts';

/** The constants of the steering that depend on the length of its frames. */
export interface Tuning {
  /** Short enough to follow syllables. */
  readonly quickMs: number;
  /** A short look at a narrow band finds a direction even in reverberation. */
  readonly slowMs: number;
  /** How steeply a mixture is parted into what is centred and what is not. */
  readonly edgeOrder: number;
  /** The ambience leaves a mixture alone within this share of a lone source's edge. */
  readonly closeEdge: number;
}

/** Its edge is steep, because sound that is split between C and the fronts loses loudness. */
const STUDIO: Tuning = { quickMs: 10, slowMs: 36, edgeOrder: 4, closeEdge: 0.65 };

/** Short frames can't tell a voice's harmonics from the music between them, and a steep edge would only flutter. */
const LOW_LATENCY: Tuning = { quickMs: 12, slowMs: 22, edgeOrder: 2, closeEdge: 1 };

export function tuningFor({ wholeBlocks }: Timing): Tuning {
  return wholeBlocks ? STUDIO : LOW_LATENCY;
}
