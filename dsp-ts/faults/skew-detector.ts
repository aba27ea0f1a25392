import { framesOf } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import type { Frame } from '../blocks/stft.ts';
import { RULES } from './faults.ts';
import { FrameFeatures } from './frame-features.ts';
import { History } from './history.ts';
import { createVote, NO_VOTE, type Rule } from './segmenter.ts';
import { Slope } from './slope.ts';
import { FaultTracker } from './tracker.ts';

/**
 * A false alarm costs only some ambience, and a late detection sends words behind. So this needs fewer votes than the
 * repair.
 */
const RULE: Rule = { ...RULES.skewUs, least: 4, quorum: 3, turnout: 0.02, changes: Number.POSITIVE_INFINITY };

const OBSERVATION_MS = 43;

/** It rests between observations, but not in the first few that hear sound, nor in those after a sign of skew. */
const REST_MS = 900;
const REST_IN_PAUSE_MS = 130;
const FIRST_OBSERVATIONS = 24;
const ALERT_OBSERVATIONS = 8;

/** An observation that falls in a pause is soon tried again. These are sums of magnitudes. */
const PAUSE_SHARE = 0.1;
const SILENT = 1e-6;

/** Finds a skew in frames that have been analysed anyway, and looks at few of them while there is none. */
export class SkewDetector extends Part {
  private readonly frameCount = this.blocksOf(OBSERVATION_MS);
  private readonly restBlocks = this.blocksOf(REST_MS);
  private readonly pauseBlocks = this.blocksOf(REST_IN_PAUSE_MS);
  private readonly history = new History(this.context);
  private readonly inside = this.history.inside;
  private readonly features = new FrameFeatures(this.inside, this.context.grid, this.frameCount);
  private readonly slope = new Slope(this.inside, this.features);
  private readonly tracker = new FaultTracker(this.inside.memory, RULE);
  private readonly vote = createVote();
  /** `blocks` counts up from the last observation to the next. */
  private readonly state = this.inside.memory.keep({ blocks: 0, rest: 0, alert: FIRST_OBSERVATIONS, skewUs: 0 });

  /** Takes each block's newest frame. Gives how late R is, or 0. */
  take(frame: Frame): number {
    const { state } = this;
    this.history.follow();
    if (++state.blocks <= state.rest) return state.skewUs;
    this.features.take(frame);
    if (state.blocks === state.rest + this.frameCount) this.observe();
    return state.skewUs;
  }

  private observe(): void {
    const { blockFrames, sampleRateHz } = this.context;
    const { slope, vote, state } = this;
    // Sound in antiphase belongs behind, skewed or not.
    if (slope.vote(vote) && slope.sign < 0) vote.value = NO_VOTE;
    state.skewUs = this.tracker.take(vote, (state.blocks * blockFrames) / sampleRateHz);
    const pauses = this.features.newest[0] < PAUSE_SHARE * this.features.loudest[0] + SILENT;
    const size = Math.abs(vote.value);
    if (size > RULE.least && size < RULE.most) state.alert = Math.max(state.alert, ALERT_OBSERVATIONS);
    else if (state.alert > 0 && !pauses) state.alert--;
    state.rest = state.alert > 0 ? 0 : pauses ? this.pauseBlocks : this.restBlocks;
    state.blocks = 0;
  }

  private blocksOf(milliseconds: number): number {
    return Math.max(1, Math.round(framesOf(this.context, milliseconds) / this.context.blockFrames));
  }
}
