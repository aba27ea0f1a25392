import { fieldsOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { powerDb } from '../blocks/units.ts';
import { Fft } from '../filters/fft.ts';
import { Grid } from '../filters/grid.ts';
import { sineWindow } from '../filters/sine-window.ts';
import { times } from '../formulas/arithmetic.ts';
import { createSpectrum } from '../formulas/complex.ts';
import { POWERS, sumOfPowers } from '../formulas/pair.ts';
import { timingOf } from '../timing.ts';
import { Balance } from './balance.ts';
import { correlationOf, type Fault, LONGEST_SKEW_US, type PairPowers, RULES } from './faults.ts';
import { type FaultContext, FrameFeatures } from './frame-features.ts';
import { DEAD_SHARE, OneSided } from './one-sided.ts';
import { PhaseTrend } from './phase-trend.ts';
import { createVote, NO_VOTE, SPLIT, type Vote } from './segmenter.ts';
import { Slope } from './slope.ts';

/** An observation rests on the last few frames, and shares half of them with the one before. */
export const FRAMES_PER_OBSERVATION = 3;
export const FRAMES_OBSERVED = 2 * FRAMES_PER_OBSERVATION;

const observedFrameSize = (sampleRateHz: number): number =>
  Math.min(2 * timingOf('studio', sampleRateHz).blockFrames, 2 ** 14);

/** Sound that shows no slope still speaks for the right polarity, if its correlation is above this. */
const IN_PHASE = 0.5;

/** Looks at frames of a stereo signal, and votes on each fault where they show it clearly. */
export class FaultObserver {
  readonly frameSize: number;
  readonly votes: Readonly<Record<Fault, Vote>> = {
    skewUs: createVote(),
    imbalanceDb: createVote(),
    inverted: createVote(),
    dead: createVote(),
  };
  /** The mean squares of the last observation. */
  readonly powers: PairPowers = { left: 0, right: 0, cross: 0 };

  private readonly transform: Fft;
  private readonly window: Float32Array;
  private readonly frame;
  private readonly features: FrameFeatures;
  private readonly slope: Slope;
  private readonly balance: Balance;
  private readonly oneSided: OneSided;
  private readonly trend: PhaseTrend;
  private readonly newest = fieldsOf(new Float32Array(POWERS.length), POWERS);
  private readonly heard: PairPowers & { frames: number };

  constructor(private readonly context: FaultContext) {
    const { kernels, memory, sampleRateHz } = context;
    this.frameSize = observedFrameSize(sampleRateHz);
    const grid = new Grid(kernels, sampleRateHz, this.frameSize);
    this.transform = new Fft(kernels, this.frameSize);
    this.window = sineWindow(kernels, this.frameSize);
    this.frame = { left: createSpectrum(grid.bins), right: createSpectrum(grid.bins) };
    this.features = new FrameFeatures(context, grid, FRAMES_OBSERVED);
    this.slope = new Slope(context, this.features);
    this.balance = new Balance(context, this.features);
    this.oneSided = new OneSided(memory);
    this.trend = new PhaseTrend(context, this.features);
    this.heard = memory.keep({ left: 0, right: 0, cross: 0, frames: 0 });
  }

  /** Takes `frameSize` samples of L and of R. */
  look(pair: Channels): void {
    const { kernels } = this.context;
    const { transform, newest, heard } = this;
    for (let side = 0; side < 2; side++) {
      const spectrum = side === 0 ? this.frame.left : this.frame.right;
      times.run(kernels, transform.frame, pair[side], this.window);
      transform.forward(spectrum.re, spectrum.im);
    }
    this.features.take(this.frame);
    sumOfPowers.run(kernels, newest, pair[0], pair[1]);
    heard.left += newest.left[0];
    heard.right += newest.right[0];
    heard.cross += newest.cross[0];
    heard.frames += this.frameSize;
  }

  /** Renews the votes. In Lt/Rt, sound that is out of phase is a surround, and so is its lean. */
  observe(ltRt: boolean): void {
    const { slope, balance, heard, powers, oneSided } = this;
    const { skewUs, imbalanceDb, inverted, dead } = this.votes;
    powers.left = heard.left / heard.frames;
    powers.right = heard.right / heard.frames;
    powers.cross = heard.cross / heard.frames;
    heard.left = heard.right = heard.cross = heard.frames = 0;
    oneSided.vote(dead, powers);
    balance.listen();
    const correlation = oneSided.bothSound ? correlationOf(powers) : 0;
    const trend = oneSided.bothSound ? this.trend.take(correlation) : NO_VOTE;
    skewUs.value = NO_VOTE;
    const sloped = !oneSided.empty && slope.vote(skewUs);
    imbalanceDb.value = inverted.value = skewUs.value === SPLIT ? SPLIT : NO_VOTE;
    if (Number.isNaN(inverted.value) && (correlation > IN_PHASE || trend === 0)) inverted.value = 0;
    if (trend === 1 && !sloped && !ltRt) inverted.value = 1;
    if (!sloped || Math.abs(skewUs.value) > LONGEST_SKEW_US) return;
    if (ltRt && Math.abs(skewUs.value) > RULES.skewUs.least && slope.isLevel()) skewUs.value = NO_VOTE;
    if (ltRt && (slope.sign < 0 || Number.isNaN(skewUs.value))) return;
    inverted.value = slope.sign < 0 ? 1 : 0;
    balance.vote(imbalanceDb, slope);
    // The mix may lean further than the imbalance that its centred sound shows.
    if (dead.value * imbalanceDb.value > 0 && Math.abs(imbalanceDb.value) < -powerDb(DEAD_SHARE)) dead.value = 0;
  }
}
