import { SMALLEST_FFT } from './kernels/fft.ts';

export const LATENCIES = ['studio', 'live', 'zero'] as const;

export type Latency = (typeof LATENCIES)[number];

/** Two blocks resolve the harmonics of a voice. Longer ones would smear attacks. */
const STUDIO_BLOCK_SECONDS = 1024 / 48000;

const LIVE_SECONDS = 0.005;

export interface Timing {
  readonly blockFrames: number;
  /** True if each block is gathered before it is processed. Otherwise it is processed in parts, as it arrives. */
  readonly wholeBlocks: boolean;
  /** How long a plugin may take over a whole block, so that no one call of its host has all the work. */
  readonly slackFrames: number;
  /** How late every path through the chain is. */
  readonly latencyFrames: number;
  /** How long a FIR filter rings after its main tap. With any latency, it starts as much before it. */
  readonly reachFrames: number;
}

export function timingOf(latency: Latency, sampleRateHz: number): Timing {
  if (latency === 'studio') {
    const blockFrames = Math.max(SMALLEST_FFT / 2, 1 << Math.round(Math.log2(sampleRateHz * STUDIO_BLOCK_SECONDS)));
    return {
      blockFrames,
      wholeBlocks: true,
      slackFrames: blockFrames / 2,
      latencyFrames: blockFrames,
      reachFrames: blockFrames,
    };
  }
  const reachFrames = Math.floor(sampleRateHz * LIVE_SECONDS);
  // A filter is cut from a frame of two blocks, so it must reach less than one.
  const blockFrames = Math.max(SMALLEST_FFT / 2, 1 << Math.ceil(Math.log2(reachFrames + 1)));
  return {
    blockFrames,
    wholeBlocks: false,
    slackFrames: 0,
    latencyFrames: latency === 'live' ? reachFrames : 0,
    reachFrames,
  };
}
