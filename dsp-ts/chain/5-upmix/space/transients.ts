// An attack is a moment in which a pair's envelope leaps above its recent mean. The pair is then turned down, sample by
// sample, by as much as the leap. Nothing looks ahead, so there is no pre-echo, and the smear that an STFT puts before
// an attack is turned down with it. The ducker listens to the pair itself, so a hit that was never sent there leaves
// the room alone.

import { piecesOf } from '../../../blocks/cells.ts';
import { type Channels, type Context, framesOf, keptPerBlock } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { Switch } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { glide, Ramp } from '../../../blocks/ramp.ts';
import { scratch } from '../../../blocks/shared.ts';
import { Iir } from '../../../filters/iir.ts';
import { blend, times } from '../../../formulas/arithmetic.ts';
import { formula, sum } from '../../../formulas/formula.ts';
import { parameterIndex } from '../../../settings/parameters.ts';

const AMOUNT = parameterIndex('transients-front');

/** The envelope follows the power above this corner more closely, because attacks stand out there. */
const EMPHASIS_HZ = 700;

/** The envelope rises at once, and falls in this time. It is long enough to bridge the periods of a low note. */
const RELEASE_MS = 12;

/**
 * The envelope ripples on a held note, and a gain that followed that would distort it. So the gain follows a smoothed
 * copy, unless the envelope leaps so far ahead that this share of it is higher.
 */
const SMOOTHING_HZ = 100;
const LEAP_SHARE = 0.5;

/** The mean reaches back this far. */
const MEAN_MS = 200;

/** The envelope may pass its mean by this ratio of powers at 100 %, and by more at lower amounts. Noise stays under it. */
const THRESHOLD = 2.5;
const THRESHOLD_AT_0 = 10;

/** −200 dBFS. It keeps the ratio finite in silence. */
const POWER_FLOOR = 1e-20;

const emphasisedPower = formula(
  (now: readonly number[], before: readonly number[], pole: number) =>
    (now[0] - pole * before[0]) ** 2 + (now[1] - pole * before[1]) ** 2 + POWER_FLOOR,
);

const meanOf = sum((envelope: number, frames: number) => envelope / frames);

/** The means at the start of a block and at its end. */
const advanced = formula((means: readonly number[], newest: number, kept: number): readonly number[] => [
  means[1],
  blend(newest, means[1], kept),
]);

const gainOf = formula(
  (
    envelope: number,
    smoothed: number,
    means: readonly number[],
    progress: number,
    threshold: number,
    depth: number,
  ) => {
    const allowed = threshold * glide(means[0], means[1], progress);
    return 1 - depth * Math.max(1 - allowed / Math.max(LEAP_SHARE * envelope, smoothed + POWER_FLOOR), 0);
  },
);

/** The setting of `transients-front`, which all duckers share. */
export class Transients extends Switch<Context> {
  readonly depth = new Ramp(this.context);
  readonly threshold = new Ramp(this.context);

  private readonly follower = new Follower(this.context, [AMOUNT], () => {
    const amount = this.context.controls.fraction(AMOUNT);
    this.depth.moveTo(1 - (1 - amount) ** 2);
    this.threshold.moveTo(THRESHOLD_AT_0 * (THRESHOLD / THRESHOLD_AT_0) ** amount);
  });

  /** Call it in each pass, before any ducker runs. */
  followControl(): void {
    this.follower.follow();
    this.follow(!this.depth.staysAt(0));
  }
}

/** Finds the attacks in a pair, and turns signals down while they last. */
export class Ducker extends Part {
  private readonly lines = [0, 1].map(() => new DelayLine(this.context, 1));
  private readonly previous = this.lines.map((line) => line.delayedBy(1));
  private readonly envelope = this.context.memory.floats(this.context.blockFrames);
  private readonly lastEnvelope = new Float64Array(1);
  private readonly smoother = new Iir(this.context, 1);
  private readonly smoothed = scratch(this.context, 'smoothed envelope');
  private readonly blockMean = new Float32Array(1);
  private readonly means = piecesOf(this.context.memory.floats(2));
  private readonly gain = new Float32Array(this.context.blockFrames);
  private readonly pole = Math.exp((-2 * Math.PI * EMPHASIS_HZ) / this.context.sampleRateHz);
  private readonly keptPerFrame = Math.exp(-1 / framesOf(this.context, RELEASE_MS));
  private readonly keptMean = keptPerBlock(this.context, MEAN_MS);

  constructor(private readonly setting: Transients) {
    super(setting.inside);
    this.smoother.tuneFirstOrder(0, this.smoother.warp(SMOOTHING_HZ), 1, 0);
    this.context.memory.onReset(() => this.lastEnvelope.fill(0));
  }

  /** Call it in each pass while the setting is on. */
  detect(pair: Channels): void {
    const { kernels, clock, blockFrames } = this.context;
    const { envelope, means, gain, setting } = this;
    if (clock.starts) {
      meanOf.run(kernels, this.blockMean, envelope, blockFrames);
      advanced.run(kernels, means, means, this.blockMean, this.keptMean);
    }
    for (let side = 0; side < 2; side++) this.lines[side].write(pair[side]);
    emphasisedPower.run(kernels, gain, pair, this.previous, this.pole);
    kernels.envelope(envelope, gain, this.lastEnvelope, this.keptPerFrame, 0, clock.span);
    this.smoother.filter(this.smoothed, envelope);
    gainOf.run(kernels, gain, envelope, this.smoothed, means, clock.progress, setting.threshold.now, setting.depth.now);
  }

  /** In place, after `detect`. */
  duck(signal: Float32Array): void {
    times.run(this.context.kernels, signal, signal, this.gain);
  }
}
