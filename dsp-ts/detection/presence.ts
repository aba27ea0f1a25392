// How much sound a channel carries, with little regard for dither.

import { type Channels, createChannels, type FilterContext } from '../blocks/context.ts';
import { Iir } from '../filters/iir.ts';
import { assign } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { type Layout, SPEAKERS } from '../layouts.ts';
import { CHANNEL_GROUPS, GROUP_OF } from './channel-groups.ts';

/** Noise shaping piles dither up above this corner, so what lies there counts 30 dB less. */
const CORNER_HZ = 4000;
const TREBLE_WEIGHT = 0.03;
const DAMPINGS = [2 * Math.cos(Math.PI / 8), 2 * Math.sin(Math.PI / 8)];

const weighted = formula((sample: number, low: number) => Math.max(Math.abs(low), TREBLE_WEIGHT * Math.abs(sample)));

const larger = formula((a: number, b: number) => Math.max(Math.abs(a), Math.abs(b)));

export class Presence {
  /** For each channel group and frame: the largest magnitude in that channel group or outside it. */
  readonly levels: Channels;
  /** By speaker index. */
  private readonly filters: readonly Iir[];
  private readonly low: Float32Array;

  constructor(private readonly context: FilterContext) {
    this.levels = createChannels(CHANNEL_GROUPS, context.blockFrames);
    this.low = new Float32Array(context.blockFrames);
    this.filters = SPEAKERS.map(() => {
      const filter = new Iir(context, DAMPINGS.length);
      for (const [i, damping] of DAMPINGS.entries()) filter.tune(i, filter.warp(CORNER_HZ), damping, 1, 0, 0);
      return filter;
    });
  }

  /** A signal whose magnitude is this speaker's level, until the next call. L and R count as they are. */
  weigh(speakerIndex: number, channel: Float32Array): Float32Array {
    if (GROUP_OF[speakerIndex] === 0) return channel;
    this.filters[speakerIndex].filter(this.low, channel);
    weighted.run(this.context.kernels, this.low, channel, this.low);
    return this.low;
  }

  /** Fills `levels`. The channels are by speaker index. */
  take(channels: Channels, layout: Layout): void {
    const { kernels } = this.context;
    const { levels } = this;
    for (let group = CHANNEL_GROUPS - 1; group >= 0; group--) {
      assign.run(kernels, levels[group], group + 1 < CHANNEL_GROUPS ? levels[group + 1] : 0);
      for (let i = 0; i < layout.indices.length; i++) {
        const speakerIndex = layout.indices[i];
        if (GROUP_OF[speakerIndex] === group)
          larger.run(kernels, levels[group], levels[group], this.weigh(speakerIndex, channels[speakerIndex]));
      }
    }
  }
}
