// A bounce repairs its input ahead of the engine, because it can hear all of it first.

import { type Channels, createChannels } from '../../dsp-ts/blocks/context.ts';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { takesLtRt } from '../../dsp-ts/lt-rt/matrixing.ts';
import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { isHealthy, repaired } from '../../dsp-ts/offline/repair/repaired.ts';
import { Survey, type Trajectories } from '../../dsp-ts/offline/repair/survey.ts';
import { optionIndex, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { type FoundFault, faultsOf, faultText } from '../analysis/faults.ts';
import type { Job } from '../job.ts';
import { hear, type Input, readThrough, viewsOf } from './input.ts';
import type { Plan, ProgrammePlan } from './plan.ts';
import type { Scout } from './scout.ts';
import { spotCheck } from './spot-check.ts';

const REPAIR = parameterIndex('repair');
const BYPASS = parameterIndex('bypass');

export const repairs = (values: Float64Array): boolean => values[REPAIR] === optionIndex('repair', 'auto');

/** For the engine, which must not repair a second time. */
export const withoutRepair = (values: Float64Array): Float64Array =>
  values.map((value, i) => (i === REPAIR ? optionIndex('repair', 'off') : value));

/** Repairs the stereo parts of an input, or with `repair` off, spot-checks them and warns. */
export class Mender {
  /** Known once the input has been played. */
  faults: readonly FoundFault[] = [];
  private spans: readonly { readonly start: number; readonly end: number }[] = [];
  private courses: Trajectories | undefined;

  constructor(
    private readonly job: Job,
    private readonly plan: Plan | ProgrammePlan,
    private readonly input: Input,
    private readonly scout: Scout,
  ) {}

  /** Gives `play` the input that is to be upmixed, the same each time. */
  async around(progress: Progress, play: (input: Input, progress: Progress) => Promise<void>): Promise<void> {
    const { job, input } = this;
    this.spans = this.plan.values[BYPASS] === 1 ? [] : this.scout.played.filter(({ source }) => source === STEREO);
    const mends = repairs(this.plan.values);
    if (this.spans.length === 0 || (this.courses && !mends)) return play(input, progress);
    if (!mends) return this.warn((tapped) => play(tapped, progress));
    const [surveying, playing] = stagesOf(progress, this.courses ? 0 : 1, 3);
    const pair = this.pair();
    this.courses ??= await this.survey(pair, surveying);
    this.faults = faultsOf(this.courses, input);
    return play(isHealthy(this.courses) ? input : this.withPair(repaired(job.kernels, pair, this.courses)), playing);
  }

  private async survey(pair: Input, progress: Progress): Promise<Trajectories> {
    const survey = new Survey(this.job.kernels, pair, takesLtRt(this.plan.values));
    await hear(pair, progress, (chunk, start, frames) => survey.take(viewsOf(chunk, 0, frames), start));
    return survey.trajectories();
  }

  private async warn(play: (input: Input) => Promise<void>): Promise<void> {
    const { job, input, spans } = this;
    this.courses = await spotCheck({ kernels: job.kernels, ltRt: takesLtRt(this.plan.values), spans }, input, play);
    this.faults = faultsOf(this.courses, input);
    const texts = this.faults.map((fault) => faultText(fault, input));
    if (texts.length > 0) job.warnings.push(`in the input, ${texts.join(', and ')}; repair=auto corrects that`);
  }

  /** L and R where the source is stereo, and silence elsewhere. */
  private pair(): Input {
    const { input } = this;
    let all: Channels = [];
    const read: Recording['read'] = (pair, start) => {
      const { length } = pair[0];
      if (all[0]?.length !== length) all = createChannels(input.channels, length);
      input.read(all, start);
      for (const side of pair) side.fill(0);
      this.copySpans(pair, all, start);
    };
    return readThrough(input, read, 2);
  }

  /** The input, with this pair where the source is stereo. */
  private withPair(mended: Recording): Input {
    const { input, spans } = this;
    if (input.channels === 2 && spans[0].start === 0 && spans[0].end === Infinity)
      return readThrough(input, mended.read);
    return readThrough(input, (channels, start) => {
      const pair = createChannels(2, channels[0].length);
      input.read(channels, start);
      mended.read(pair, start);
      this.copySpans(channels, pair, start);
    });
  }

  private copySpans(to: Channels, from: Channels, at: number): void {
    for (const { start, end } of this.spans) {
      const [first, last] = [Math.max(0, start - at), Math.min(from[0].length, end - at)];
      for (let side = 0; side < 2 && first < last; side++) to[side].set(from[side].subarray(first, last), first);
    }
  }
}
