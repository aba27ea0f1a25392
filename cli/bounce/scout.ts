// Listens for what the channels of a bounce's input really carry.

import type { Channels } from '../../dsp-ts/blocks/context.ts';
import { layoutWithin } from '../../dsp-ts/detection/channel-groups.ts';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { type Progress, stagesOf } from '../../dsp-ts/offline/progress.ts';
import { RegionFinder, type SourceRegion, STEP_FRAMES } from '../../dsp-ts/offline/source-regions.ts';
import { isHeard } from '../../dsp-ts/routing.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { secondsText } from '../formats/input/timeline.ts';
import type { Job } from '../job.ts';
import { SoundingChannels, unheardText } from '../speakers/unheard.ts';
import { hear, type Input } from './input.ts';
import { detects, type Plan, type ProgrammePlan } from './plan.ts';
import type { SourceChange } from './report.ts';

type Part = ProgrammePlan['parts'][number];

const HOLD = parameterIndex('source-hold');
const BYPASS = parameterIndex('bypass');

const isBed = ({ source }: Plan): boolean => source.indices.length > 2;

/** With `source-detect`, it finds the stretches ahead of the bounce. Without, it listens on the way and warns. */
export class Scout {
  /** Those that the engines follow. */
  stretches: readonly SourceRegion[] = [];
  private readonly parts: readonly Part[];
  private readonly whole: Plan['input'];
  private readonly finder: RegionFinder | undefined;
  private readonly sounding = new SoundingChannels();
  /** The channels that no part's source takes, though a part has them. */
  private readonly unheard: readonly number[];
  private done = false;

  constructor(
    private readonly job: Job,
    private readonly plan: Plan | ProgrammePlan,
    private readonly input: Input,
  ) {
    this.parts = 'parts' in plan ? plan.parts : [{ plan, start: 0, end: Infinity }];
    this.whole = 'whole' in plan ? plan.whole : plan.input;
    const plans = plan.values[BYPASS] === 1 ? [] : this.parts.map((part) => part.plan);
    const holdSeconds = plan.values[HOLD] / 1000;
    this.finder = plans.some(isBed)
      ? new RegionFinder(job.kernels, input.sampleRateHz, this.whole, holdSeconds)
      : undefined;
    const dropped = (seat: number): boolean =>
      plans.some((its) => its.input.has[seat] && !isHeard(its.input, its.source, seat));
    this.unheard = this.whole.indices.flatMap((seat, channel) => (dropped(seat) ? [channel] : []));
  }

  /** The parts as they are played, once the stretches are known. */
  get played(): { readonly source: Plan['source']; readonly start: number; readonly end: number }[] {
    return this.partsIn(this.stretches);
  }

  get widest(): Plan['source'] {
    return this.played.map(({ source }) => source).reduce((a, b) => (b.indices.length > a.indices.length ? b : a));
  }

  /** Undefined if there was nothing to find, and nothing changes. */
  get changes(): SourceChange[] | undefined {
    if (this.stretches.length === 0 && this.parts.length === 1) return undefined;
    const played = this.played;
    const changed =
      this.stretches.length === 0 ? played : played.filter(({ source }, i) => source !== played[i - 1]?.source);
    return changed.map(({ start, source }) => ({ frame: start, source: source.name }));
  }

  /** Call it before each playing. Gives the share of the progress that is left for that. */
  async prepare(progress: Progress): Promise<Progress> {
    const { finder, input } = this;
    if (!finder || this.done || !detects(this.plan.values)) return progress;
    const [listening, playing] = stagesOf(progress, 1, 5);
    await hear(input, listening, (chunk) => this.take(chunk));
    this.stretches = finder.regions;
    this.finish();
    return playing;
  }

  /** Each chunk of the input, in order. Only the first playing counts. */
  take(chunk: Channels): void {
    if (this.done) return;
    this.finder?.take(chunk);
    this.sounding.take(chunk, this.unheard);
  }

  finish(): void {
    if (this.done) return;
    this.done = true;
    const { warnings } = this.job;
    const names = this.sounding.found.map((channel) => this.whole.speakers[channel]);
    if (names.length > 0) warnings.push(`in the input, ${unheardText(names)}`);
    if (!this.finder || detects(this.plan.values)) return;
    const found = this.partsIn(this.finder.regions);
    const inBed = (start: number): boolean =>
      this.parts.some((part) => isBed(part.plan) && part.start <= start && start < part.end);
    const stereo = found.find(({ source, start }) => source === STEREO && inBed(start));
    if (!stereo) return;
    const when =
      found.length === 1 ? '' : ` at times, first from ${secondsText(stereo.start, this.input.sampleRateHz)}`;
    warnings.push(
      `the input is ${this.plan.source.name}, but only L and R carry sound${when}; source-detect=on upmixes that as stereo`,
    );
  }

  private partsIn(stretches: readonly SourceRegion[]): Scout['played'] {
    return this.parts.flatMap(({ plan, start, end }) => {
      if (!isBed(plan) || stretches.length === 0) return [{ source: plan.source, start, end }];
      const cut = stretches.map((stretch, i) => ({
        source: layoutWithin(plan.source, stretch.group),
        start: Math.max(start, stretch.start),
        end: Math.min(end, stretches[i + 1]?.start ?? Infinity),
      }));
      // The weighting rings on for a moment past the end of a part.
      return cut.filter(
        (piece) => piece.end - piece.start > 2 * STEP_FRAMES || (piece.start === start && piece.end === end),
      );
    });
  }
}
