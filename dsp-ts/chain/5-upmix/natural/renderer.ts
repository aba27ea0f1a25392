import type { Spectrum } from '../../../formulas/complex.ts';

/**
 * Applies the steering's gains to the signal. Its paths read their gains in a block's first pass, fade to them over
 * the block, and add to their outputs. A path may rest after a block in which its gains were zero.
 */
export interface Renderer {
  /** Follows the steering in each pass, before any path plays. */
  prepare(ambienceHeard: boolean): void;
  createSumPath(): SumPath;
  createAmbiencePath(filter: Spectrum): AmbiencePath;
}

/** From L + R, with a real gain per bin. */
export type SumPath = (out: Float32Array, gains: Float32Array) => void;

/** From each side's ambience, through its filter. */
export type AmbiencePath = (left: Float32Array, right: Float32Array, filterChanged: boolean) => void;
