// The limiter on a whole sound, lined up with it, and an account of its work.

import { fieldsOf } from '../blocks/cells.ts';
import { type Channels, createChannels, type FilterContext } from '../blocks/context.ts';
import { peakOf } from '../blocks/peak.ts';
import { routine } from '../blocks/sequencer.ts';
import { dbFromGain, gainFromDb, powerDb } from '../blocks/units.ts';
import { envelopeOf, LimiterGain, lookAheadFramesOf } from '../chain/9-limiter/limiter.ts';
import { largerMagnitude } from '../filters/between-samples.ts';
import { minus, times } from '../formulas/arithmetic.ts';
import { sum } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import { filterContext } from './blockwise.ts';
import { Oversampler } from './oversampler.ts';
import { type Matrix, mixInto } from './recording.ts';
import { framesIn } from './span.ts';
import { tapesFor } from './tapes.ts';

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
  /** True if only the sound is wanted, and no account of the work. */
  readonly trial?: boolean;
}

export class Limiting {
  private readonly context: FilterContext;
  private readonly limiter: LimiterGain;
  private readonly follow: () => void;
  /** They are the look-ahead's delays too. */
  private readonly lines: readonly Oversampler[];
  /** As long as the last chunk: the gains, the shares that they cut, and the fold-down. */
  private scratch = createChannels(4, 0);
  private readonly deepestCut = new Float32Array(1);
  private readonly sums = fieldsOf(new Float32Array(MOMENTS.length), MOMENTS);
  private readonly totals = { plain: 0, cut: 0, cutTwice: 0, activeFrames: 0 };
  private readonly lookAheadFrames: number;
  private frames = 0;
  /** Once it has cut nothing for as long as it remembers, it need not run until the next peak. */
  private restedFrames = Infinity;
  private readonly memoryFrames: number;

  constructor(
    kernels: Kernels,
    private readonly setup: LimitingSetup,
  ) {
    this.context = filterContext(kernels, setup.sampleRateHz, BLOCK_FRAMES);
    this.limiter = new LimiterGain(this.context);
    this.follow = routine({ tapes: tapesFor(kernels) }, () => this.limiter.follow(gainFromDb(setup.ceilingDb), 1));
    this.lookAheadFrames = lookAheadFramesOf(setup.sampleRateHz);
    this.memoryFrames = envelopeOf(setup.sampleRateHz).holdFrames + 2 * this.lookAheadFrames;
    this.lines = Array.from(
      { length: setup.channels + setup.followers },
      () => new Oversampler(kernels, setup.sampleRateHz, this.lookAheadFrames),
    );
  }

  /** Overwrites a chunk of any length with the frames that are ready, and gives views of those. */
  take(chunk: Channels): Channels {
    const { kernels } = this.context;
    const early = Math.max(0, this.lookAheadFrames - this.frames);
    if (chunk[0].length === 0) return chunk;
    if (chunk[0].length !== this.scratch[0].length) this.scratch = createChannels(4, chunk[0].length);
    for (const [i, line] of this.lines.entries()) line.write(chunk[i]);
    const [gains, late] = [this.findGains(), this.lines.map((line) => line.late)];
    for (const [i, channel] of late.entries()) times.run(kernels, chunk[i], channel, gains);
    if (!this.setup.trial) this.account(late.slice(0, this.setup.channels));
    return early > 0 ? chunk.map((channel) => channel.subarray(early)) : chunk;
  }

  /** The last frames. */
  finish(): Channels {
    return this.take(createChannels(this.lines.length, this.lookAheadFrames));
  }

  /** A whole sound. */
  async *of(chunks: AsyncIterable<Channels>): AsyncIterable<Channels> {
    for await (const chunk of chunks) yield this.take(chunk);
    yield this.finish();
  }

  /** Of three turns of a loop the middle one is kept, so that the gain is the same on both sides of the join. */
  async *ofLoop(turn: () => AsyncIterable<Channels>, frames: number): AsyncIterable<Channels> {
    async function* turns(): AsyncIterable<Channels> {
      for (let count = 0; count < 3; count++) yield* turn();
    }
    let at = 0;
    for await (const ready of this.of(turns())) {
      yield framesIn(ready, at, { start: frames, end: 2 * frames });
      at += ready[0].length;
    }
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

  private findGains(): Float32Array {
    const { kernels, clock } = this.context;
    const { limiter, setup } = this;
    const ceiling = gainFromDb(setup.ceilingDb);
    // Each frame's magnitude gives way to its gain. Under the ceiling, any magnitude is as good as zero.
    const frames = this.scratch[0].fill(0);
    const raise = (values: Float32Array, from: number): void => {
      const most = frames.subarray(from, from + values.length);
      largerMagnitude.run(kernels, most, most, values);
    };
    for (let i = 0; i < setup.channels; i++) this.lines[i].readAbove(ceiling, raise);
    this.frames += frames.length;
    for (let from = 0; from < frames.length; ) {
      const at = clock.span[1] % BLOCK_FRAMES;
      const to = Math.min(frames.length, from + BLOCK_FRAMES - at);
      const over = peakOf(kernels, frames, from, to) > ceiling;
      if (over || this.restedFrames < this.memoryFrames) {
        kernels.copy(limiter.magnitudes, at, frames, from, to - from);
        clock.advance(at + to - from);
        this.follow();
        kernels.copy(frames, from, limiter.gain, at, to - from);
        this.restedFrames = over || Math.min(frames[from], frames[to - 1]) < 1 ? 0 : this.restedFrames + to - from;
      } else {
        frames.fill(1, from, to);
      }
      from = to;
    }
    return frames;
  }

  private account(unlimited: Channels): void {
    const { kernels } = this.context;
    const { setup, sums, totals } = this;
    const [gains, cuts, ...folded] = this.scratch;
    minus.run(kernels, cuts, 1, gains);
    kernels.peak(this.deepestCut, 0, cuts, 0, cuts.length);
    countOf.run(kernels, sums.plain, cuts);
    totals.activeFrames += sums.plain[0];
    if (setup.foldDown) mixInto(kernels, folded, unlimited, setup.foldDown);
    for (const side of setup.foldDown ? folded : unlimited) {
      momentsOf.run(kernels, sums, side, cuts);
      for (const moment of MOMENTS) totals[moment] += sums[moment][0];
    }
  }
}
