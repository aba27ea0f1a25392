// The gain is 1 / (1 + excess), where the excess is how far the true peak passes the ceiling, as a share of it. It is
// held, let fall, and smoothed. Each step keeps it at least as large as the peak needs, and leaves a zero a zero.

import { type Channels, type FilterContext, framesOf } from '../../blocks/context.ts';
import { DelayLine } from '../../blocks/delay-line.ts';
import { Part } from '../../blocks/part.ts';
import { largerMagnitude, TAPS, TrueMagnitudes } from '../../filters/between-samples.ts';
import { assign, times } from '../../formulas/arithmetic.ts';
import { formula, type Operand } from '../../formulas/formula.ts';

const ATTACK_MS = 2;

/** Half a period of the lowest notes, so that the gain doesn't follow their waveform. */
const HOLD_MS = 20;
const RELEASE_MS = 80;

/** The release aims this far below zero, and so ends. */
const UNDERSHOOT = 0.01;

const attackFramesOf = (sampleRateHz: number): number => Math.max(2, framesOf({ sampleRateHz }, ATTACK_MS));

/** The gain is down before the first of the samples that make up a peak. */
export function lookAheadFramesOf(sampleRateHz: number): number {
  return attackFramesOf(sampleRateHz) + TAPS;
}

/** A power of two. */
function holdFramesOf(sampleRateHz: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(framesOf({ sampleRateHz }, HOLD_MS), 2 * lookAheadFramesOf(sampleRateHz))));
}

/** In frames: how long before a peak the excess is half way up, and how long it is held. Then how it falls in `stepFrames`. */
export function envelopeOf(
  sampleRateHz: number,
  stepFrames = 1,
): { leadFrames: number; holdFrames: number; kept: number; drop: number } {
  const kept = Math.exp(-stepFrames / framesOf({ sampleRateHz }, RELEASE_MS));
  const [leadFrames, holdFrames] = [lookAheadFramesOf(sampleRateHz) / 2, holdFramesOf(sampleRateHz)];
  return { leadFrames, holdFrames, kept, drop: (1 - kept) * UNDERSHOOT };
}

/** A raised cosine whose taps add up to 1. */
function smoother(length: number): Float32Array {
  return new Float32Array(length).map((_, i) => (1 - Math.cos((2 * Math.PI * (i + 1)) / (length + 1))) / (length + 1));
}

export const excessOf = formula((peak: number, ceiling: number) => (peak > ceiling ? peak / ceiling - 1 : 0));

export const gainOf = formula((excess: number, depth: number) => 1 / (1 + excess * depth));

/** Delays of the look-ahead, one for each channel. */
export class LookAhead {
  /** The last blocks that were written, delayed. To be read only. */
  readonly late: Channels;
  readonly lines: readonly DelayLine[];

  constructor(context: FilterContext, channels: number) {
    const frames = lookAheadFramesOf(context.sampleRateHz);
    this.lines = Array.from({ length: channels }, () => new DelayLine({ ...context, latencyFrames: 0 }, frames));
    this.late = this.lines.map((line) => line.delayedBy(frames));
  }
}

/** The gain that keeps some magnitudes under a ceiling. It is for frames that are later by the look-ahead. */
export class LimiterGain extends Part<FilterContext> {
  /** To be filled before each pass, as `TrueMagnitudes` does. A pass overwrites them. */
  readonly magnitudes = new Float32Array(this.context.blockFrames);
  readonly gain = new Float32Array(this.context.blockFrames);

  private readonly envelope = envelopeOf(this.context.sampleRateHz);
  private readonly undelayed = { ...this.context, latencyFrames: 0 };
  /** Each doubles the time over which the largest excess is held. */
  private readonly holds = Array.from(
    { length: Math.round(Math.log2(this.envelope.holdFrames)) },
    (_, i) => new DelayLine(this.undelayed, 2 ** i),
  );
  private readonly held = this.holds.map((line) => line.delayedBy(line.longestDelayFrames));
  private readonly released = new Float64Array(1);
  private readonly taps = smoother(attackFramesOf(this.context.sampleRateHz));
  private readonly unsmoothed = new DelayLine(this.undelayed, this.taps.length - 1);

  constructor(context: FilterContext) {
    super(context);
    context.memory.onReset(() => this.released.fill(0));
  }

  /** `ceiling` is a plain magnitude. At a `depth` of 0 the gain is 1. */
  follow(ceiling: Operand, depth: Operand): void {
    const { kernels, clock } = this.context;
    const { magnitudes: excess, holds, envelope } = this;
    excessOf.run(kernels, excess, excess, ceiling);
    for (let i = 0; i < holds.length; i++) {
      holds[i].write(excess);
      largerMagnitude.run(kernels, excess, excess, this.held[i]);
    }
    kernels.envelope(excess, excess, this.released, envelope.kept, envelope.drop, clock.span);
    this.unsmoothed.write(excess);
    kernels.convolve(excess, this.unsmoothed.signal, this.taps, clock.tiles);
    gainOf.run(kernels, this.gain, excess, depth);
  }
}

/** Keeps the true peak of some channels under a ceiling, with one gain for all. Under it, they are only delayed. */
export class Limiter extends LimiterGain {
  private readonly meter: TrueMagnitudes;
  private readonly input: LookAhead;

  constructor(context: FilterContext, channels: number) {
    super(context);
    this.meter = new TrueMagnitudes(context, channels);
    this.input = new LookAhead(context, channels);
  }

  /** In place. */
  process(channels: Channels, ceiling: Operand, depth: Operand): void {
    const { kernels } = this.context;
    assign.run(kernels, this.magnitudes, 0);
    for (let i = 0; i < channels.length; i++) this.meter.raise(this.magnitudes, i, channels[i]);
    this.follow(ceiling, depth);
    for (let i = 0; i < channels.length; i++) {
      this.input.lines[i].write(channels[i]);
      times.run(kernels, channels[i], this.input.late[i], this.gain);
    }
  }
}
