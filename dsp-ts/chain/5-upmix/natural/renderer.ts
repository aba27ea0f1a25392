import type { Spectrum } from '../../../blocks/spectrum.ts';

/**
 * Applies the steering's gains to the signal. Its paths read their gains in a block's first pass, fade to them over
 * the block, and add to their outputs. A path may rest after a block in which its gains were zero.
 */
export interface Renderer {
  reset(): void;
  /** Takes each pass of the input, also while every path rests. */
  write(left: Float32Array, right: Float32Array): void;
  /** Follows each analysis. */
  prepare(): void;
  createSumPath(): SumPath;
  createAmbiencePath(): AmbiencePath;
}

/** From L + R, with a real gain per bin. */
export interface SumPath {
  reset(): void;
  play(out: Float32Array, gains: Float32Array): void;
}

/** From each side's ambience, through one filter. */
export interface AmbiencePath {
  reset(): void;
  play(left: Float32Array, right: Float32Array, filter: Spectrum): void;
}
