import { type Channels, createChannels, framesOf } from '../../blocks/context.ts';
import { LONGEST_REFLECTION_MS } from '../../chain/2-mono-to-stereo/virtual-pair.ts';
import { formula } from '../../formulas/formula.ts';
import type { Kernels } from '../../kernels/index.ts';
import type { Recording } from '../recording.ts';
import { dotOf } from '../sums.ts';
import type { Taps } from './room.ts';

const SEGMENT_SECONDS = 2;

/** A segment that is 20 dB below the mean says little about the programme. */
const QUIET_SHARE = 0.01;

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

const commonFactor = (a: number, b: number): number => (b === 0 ? a : commonFactor(b, a % b));

export const weightedSum = formula(
  (a: number, gainOfA: number, b: number, gainOfB: number) => a * gainOfA + b * gainOfB,
);

/** A recording in equal parts of about two seconds, of which one is in memory. */
export class Segments {
  readonly count: number;
  /** The segment that was loaded last. */
  channels: Channels = [];

  private readonly pastFrames: number;
  /** The segment, after as much of its past as a tap can reach. */
  private readonly buffers: Channels;
  private readonly sum: Float32Array;

  constructor(
    private readonly kernels: Kernels,
    private readonly recording: Recording,
  ) {
    const { frames, sampleRateHz } = recording;
    this.count = Math.max(1, Math.round(frames / sampleRateHz / SEGMENT_SECONDS));
    this.pastFrames = framesOf(recording, LONGEST_REFLECTION_MS);
    this.sum = new Float32Array(Math.ceil(frames / this.count));
    this.buffers = createChannels(recording.channels, this.pastFrames + this.sum.length);
  }

  get longestFrames(): number {
    return this.sum.length;
  }

  get all(): number[] {
    return [...Array(this.count).keys()];
  }

  load(index: number): Channels {
    const [start, end] = [index, index + 1].map((i) => Math.floor((i * this.recording.frames) / this.count));
    this.recording.read(this.buffers, start - this.pastFrames);
    this.channels = this.buffers.map((buffer) => buffer.subarray(this.pastFrames, this.pastFrames + end - start));
    return this.channels;
  }

  /** The first channel through the taps. It is valid until the next call. */
  through(taps: Taps): Float32Array {
    const { length } = this.channels[0];
    const [early, late] = taps.map((tap) => {
      const start = this.pastFrames - framesOf(this.recording, tap.delayMs);
      return this.buffers[0].subarray(start, start + length);
    });
    const sum = this.sum.subarray(0, length);
    weightedSum.run(this.kernels, sum, early, taps[0].gain, late, taps[1].gain);
    return sum;
  }

  /** Up to `most` that aren't quiet, in an order in which any first few are spread over the whole recording. */
  sounding(most: number, energy: number): number[] {
    const { count } = this;
    let stride = Math.round(count * GOLDEN_SHARE);
    while (commonFactor(count, stride) > 1) stride++;
    const found: number[] = [];
    for (let i = 0; i < count && found.length < most; i++) {
      const index = ((count >> 1) + i * stride) % count;
      const [signal] = this.load(index);
      if (dotOf(this.kernels, signal, signal) >= (QUIET_SHARE * energy) / count) found.push(index);
    }
    return found;
  }
}
