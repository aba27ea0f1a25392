import type { Kernels } from '../kernels/index.ts';
import type { Layout } from '../layouts.ts';
import type { Controls } from './controls.ts';

/**
 * What every stage is built from. Constructors may allocate; nothing that runs per block does. In QuickJS that also
 * rules out `for…of`, closures, `subarray`, and destructuring of arrays or of parameters.
 */
export interface Context {
  readonly kernels: Kernels;
  readonly controls: Controls;
  readonly layout: Layout;
  readonly sampleRateHz: number;
  readonly blockFrames: number;
}

export type Channels = readonly Float32Array[];

export function createChannels(count: number, frames: number): Channels {
  return Array.from({ length: count }, () => new Float32Array(frames));
}
