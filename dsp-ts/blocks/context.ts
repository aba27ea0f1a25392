import type { Grid } from '../filters/grid.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Tapes } from '../kernels/tapes.ts';
import type { Routing } from '../routing.ts';
import type { Timing } from '../timing.ts';
import type { Clock } from './clock.ts';
import type { Controls } from './controls.ts';
import type { Memory } from './memory.ts';

/** What the sequencer needs of a `Follower`. */
export interface Following {
  readonly movedBlock: number;
  run(moves: boolean): void;
}

/**
 * What every stage is built from. Constructors may allocate; nothing that runs per block does. In QuickJS that also
 * rules out `for…of`, closures, `subarray`, and destructuring of arrays or of parameters.
 */
export interface Context extends Timing {
  readonly kernels: Kernels;
  readonly tapes: Tapes | undefined;
  readonly controls: Controls;
  readonly clock: Clock;
  readonly memory: Memory;
  readonly followers: Following[];
  readonly routing: Routing;
  readonly sampleRateHz: number;
  /** The bins of an analysis frame, which is two blocks long. */
  readonly grid: Grid;
}

/** The part that a recursive filter needs. Offline meters have no more than this. */
export type FilterContext = Pick<Context, 'kernels' | 'clock' | 'memory' | 'blockFrames' | 'sampleRateHz'>;

export type Channels = readonly Float32Array[];

/** A piece of a block's work. Both lists of channels are by speaker index. */
export type Step = (speakers: Channels, source: Channels) => void;

export function createChannels(count: number, frames: number): Channels {
  return Array.from({ length: count }, () => new Float32Array(frames));
}

export function framesOf(context: Pick<Context, 'sampleRateHz'>, milliseconds: number): number {
  return Math.round((milliseconds * context.sampleRateHz) / 1000);
}

/** The pole of a one-pole average that is updated once a block: how much of the old value it keeps. */
export function keptPerBlock(context: Context, timeConstantMs: number): number {
  return Math.exp((-1000 * context.blockFrames) / (context.sampleRateHz * timeConstantMs));
}
