// The limiter on a whole sound, lined up with it, and an account of its work.

import { fieldsOf } from '../blocks/cells.ts';
import { type Channels, createChannels, type FilterContext } from '../blocks/context.ts';
import { dbFromGain, gainFromDb, powerDb } from '../blocks/units.ts';
import { Limiter, LookAhead, lookAheadFramesOf } from '../chain/9-limiter/limiter.ts';
import { minus, times } from '../formulas/arithmetic.ts';
import { sum } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import { filterContext } from './blockwise.ts';
import { type Matrix, mixInto } from './recording.ts';

const BLOCK_FRAMES = 4096;

export interface LimiterWork {
  readonly maxReductionDb: number;
  /** Of the time. */
  readonly activeShare: number;
  /** What is left of the fold-down once the best-fitting copy of the unlimited one is taken out, against that copy. */
  readonly foldDownNullDb: number;
  /** The gain of that copy. */
  readonly foldDownGainDb: number;
}

/** The fold-down's energy: plain, times the share that was cut, and times its square. */
const MOMENTS = ['plain', 'cut', 'cutTwice'] as const;

const momentsOf = sum((sample: number, cut: number): Readonly<Record<(typeof MOMENTS)[number], number>> => {
  const power = sample * sample;
  return { plain: power, cut: power * cut, cutTwice: power * cut * cut };
});

const countOf = sum((cut: number) => (cut > 0 ? 1 : 0));

export interface LimitingSetup {
  readonly sampleRateHz: number;
  readonly channels: number;
  /** So many more channels come after those. They get the same gain, and have no say in it. */
  readonly followers: number;
  readonly ceilingDb: number;
  /** Without it, the channels are their own fold-down. */
  readonly foldDown?: Matrix;
}

export class Limiting {
  private readonly context: FilterContext;
  private readonly limiter: Limiter;
  private readonly followers: LookAhead;
  private readonly block: Channels;
  private readonly folded = createChannels(2, BLOCK_FRAMES);
  private readonly cuts = new Float32Array(BLOCK_FRAMES);
  private readonly deepestCut = new Float32Array(1);
  private readonly sums = fieldsOf(new Float32Array(MOMENTS.length), MOMENTS);
  private readonly totals = { plain: 0, cut: 0, cutTwice: 0, activeFrames: 0 };
  private readonly lookAheadFrames: number;
  private frames = 0;

  constructor(
    kernels: Kernels,
    private readonly setup: LimitingSetup,
  ) {
    this.context = filterContext(kernels, setup.sampleRateHz, BLOCK_FRAMES);
    this.limiter = new Limiter(this.context, setup.channels);
    this.followers = new LookAhead(this.context, setup.followers);
    this.block = createChannels(setup.channels + setup.followers, BLOCK_FRAMES);
    this.lookAheadFrames = lookAheadFramesOf(setup.sampleRateHz);
  }

  /** Overwrites a chunk of any length with the frames that are ready, and gives views of those. */
  take(chunk: Channels): Channels {
    const early = Math.max(0, this.lookAheadFrames - this.frames);
    for (let from = 0; from < chunk[0].length; ) {
      const at = this.frames % BLOCK_FRAMES;
      const count = Math.min(chunk[0].length - from, BLOCK_FRAMES - at);
      for (const [i, channel] of this.block.entries()) channel.set(chunk[i].subarray(from, from + count), at);
      this.pass(at + count);
      for (const [i, channel] of this.block.entries()) chunk[i].set(channel.subarray(at, at + count), from);
      this.frames += count;
      from += count;
    }
    return chunk.map((channel) => channel.subarray(early));
  }

  /** The last frames. */
  finish(): Channels {
    return this.take(createChannels(this.block.length, this.lookAheadFrames));
  }

  get work(): LimiterWork {
    const { plain, cut, cutTwice, activeFrames } = this.totals;
    const meanCut = plain && cut / plain;
    return {
      maxReductionDb: -dbFromGain(1 - this.deepestCut[0]),
      activeShare: activeFrames / this.frames,
      foldDownNullDb: powerDb(Math.max(0, cutTwice - meanCut * cut) / ((1 - meanCut) ** 2 * plain)),
      foldDownGainDb: dbFromGain(1 - meanCut),
    };
  }

  private pass(filledFrames: number): void {
    const { context, setup, limiter, block, cuts, sums, totals } = this;
    const { kernels, clock } = context;
    clock.advance(filledFrames);
    limiter.process(block.slice(0, setup.channels), gainFromDb(setup.ceilingDb), 1);
    for (const [i, channel] of block.slice(setup.channels).entries()) {
      this.followers.lines[i].write(channel);
      times.run(kernels, channel, this.followers.late[i], limiter.gain);
    }
    minus.run(kernels, cuts, 1, limiter.gain);
    kernels.peak(this.deepestCut, 0, cuts, clock.span[0], clock.span[1]);
    countOf.run(kernels, sums.plain, cuts, clock.span);
    totals.activeFrames += sums.plain[0];
    if (setup.foldDown) mixInto(kernels, this.folded, limiter.input.late, setup.foldDown);
    for (const side of setup.foldDown ? this.folded : limiter.input.late) {
      momentsOf.run(kernels, sums, side, cuts, clock.span);
      for (const moment of MOMENTS) totals[moment] += sums[moment][0];
    }
  }
}
