import { fieldsOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { Fft } from '../filters/fft.ts';
import { Grid } from '../filters/grid.ts';
import { sineWindow } from '../filters/sine-window.ts';
import { times } from '../formulas/arithmetic.ts';
import { createSpectrum } from '../formulas/complex.ts';
import { POWERS, sumOfPowers } from '../formulas/pair.ts';
import { timingOf } from '../timing.ts';
import { Balance } from './balance.ts';
import { type Fault, LONGEST_SKEW_US, RULES } from './faults.ts';
import { type FaultContext, FrameFeatures } from './frame-features.ts';
import { createVote, NO_VOTE, SPLIT, type Vote } from './segmenter.ts';
import { Slope } from './slope.ts';

/** An observation rests on the last few frames, and shares half of them with the one before. */
export const FRAMES_PER_OBSERVATION = 3;
export const FRAMES_OBSERVED = 2 * FRAMES_PER_OBSERVATION;

export const observedFrameSize = (sampleRateHz: number): number =>
  Math.min(2 * timingOf('studio', sampleRateHz).blockFrames, 2 ** 14);

/** A side with less of the other's power is dead: −35 dB. */
const DEAD_SHARE = 3e-4;

/** As a mean square. A side under −60 dBFS may hold only the noise of a dead channel. */
const NOISE_POWER = 1e-6;
const SILENT_POWER = 1e-9;
const LOUDEST_KEPT = 0.99;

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

  private readonly transform: Fft;
  private readonly window: Float32Array;
  private readonly frame;
  private readonly features: FrameFeatures;
  private readonly slope: Slope;
  private readonly balance: Balance;
  private readonly powers = fieldsOf(new Float32Array(POWERS.length), POWERS);
  private readonly heard: { left: number; right: number; cross: number; frames: number; loudest: number };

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
    this.heard = memory.keep({ left: 0, right: 0, cross: 0, frames: 0, loudest: 0 });
  }

  /** Takes `frameSize` samples of L and of R. */
  look(pair: Channels): void {
    const { kernels } = this.context;
    const { transform, powers, heard } = this;
    for (let side = 0; side < 2; side++) {
      const spectrum = side === 0 ? this.frame.left : this.frame.right;
      times.run(kernels, transform.frame, pair[side], this.window);
      transform.forward(spectrum.re, spectrum.im);
    }
    this.features.take(this.frame);
    sumOfPowers.run(kernels, powers, pair[0], pair[1]);
    heard.left += powers.left[0];
    heard.right += powers.right[0];
    heard.cross += powers.cross[0];
    heard.frames += this.frameSize;
  }

  /** Renews the votes. In Lt/Rt, sound that is out of phase is a surround, and so is its lean. */
  observe(ltRt: boolean): void {
    const { slope, balance, heard } = this;
    const { skewUs, imbalanceDb, inverted, dead } = this.votes;
    skewUs.value = NO_VOTE;
    dead.value = this.deadSide();
    const inPhase = dead.value === 0 && heard.cross > IN_PHASE * Math.sqrt(heard.left * heard.right);
    heard.left = heard.right = heard.cross = heard.frames = 0;
    balance.listen();
    const sloped = Math.abs(dead.value) !== 1 && slope.vote(skewUs);
    imbalanceDb.value = inverted.value = skewUs.value === SPLIT ? SPLIT : NO_VOTE;
    if (inPhase && Number.isNaN(inverted.value)) inverted.value = 0;
    if (!sloped || Math.abs(skewUs.value) > LONGEST_SKEW_US) return;
    if (ltRt && Math.abs(skewUs.value) > RULES.skewUs.least && slope.isLevel()) skewUs.value = NO_VOTE;
    if (ltRt && (slope.sign < 0 || Number.isNaN(skewUs.value))) return;
    inverted.value = slope.sign < 0 ? 1 : 0;
    balance.vote(imbalanceDb, slope);
  }

  private deadSide(): number {
    const { heard } = this;
    const louder = Math.max(heard.left, heard.right) / heard.frames;
    const weaker = Math.min(heard.left, heard.right) / heard.frames;
    const side = heard.left < heard.right ? -1 : 1;
    if (!(louder > SILENT_POWER)) return NO_VOTE;
    heard.loudest = Math.max(LOUDEST_KEPT * heard.loudest, louder);
    if (weaker < DEAD_SHARE * louder) return side;
    // In a pause, both sides hold only noise.
    return weaker > Math.max(DEAD_SHARE * heard.loudest, Math.min(NOISE_POWER, louder)) ? 0 : NO_VOTE;
  }
}
