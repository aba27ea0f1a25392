// Finds where a recording is stereo and where it is a bed, by the plugin detector's rules. It sees the whole recording,
// so no change comes late.

import { type Channels, createChannels } from '../blocks/context.ts';
import { firstAbove, peakOf } from '../blocks/peak.ts';
import { sanitise } from '../blocks/sanitise.ts';
import { CHANNEL_GROUPS } from '../detection/channel-groups.ts';
import { Presence } from '../detection/presence.ts';
import { countStereo, LINGERING, newStereoCount, SOUNDING } from '../detection/rules.ts';
import { assign } from '../formulas/arithmetic.ts';
import type { Kernels } from '../kernels/index.ts';
import { type Layout, SPEAKERS } from '../layouts.ts';
import { filterContext } from './blockwise.ts';
import { CHUNK_FRAMES } from './recording.ts';

export const STEP_FRAMES = 512;

/** A bed that fades in starts with its room tone, but no sooner than this. */
const LONGEST_LEAD_SECONDS = 1;

/** Where a bed opens a recording, L and R may lead the others by this much. */
const SHORTEST_OPENING_SECONDS = 0.5;

/** It lasts until the next one starts. */
export interface SourceRegion {
  readonly start: number;
  /** The outermost channel group that sounds in it, or 0 for stereo. */
  group: number;
}

export class RegionFinder {
  private readonly found: SourceRegion[] = [];
  private readonly presence: Presence;
  private readonly bySpeaker = createChannels(SPEAKERS.length, CHUNK_FRAMES);
  private readonly count = newStereoCount();
  /** The last run of frames in which the channels outside L and R were heard. */
  private readonly heard = { start: 0, end: -1 };
  /** How long L and R have sounded before the first region is known. */
  private openingSeconds = 0;
  private position = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly sampleRateHz: number,
    private readonly layout: Layout,
    private readonly holdSeconds: number,
  ) {
    const context = filterContext(kernels, sampleRateHz, CHUNK_FRAMES);
    this.presence = new Presence(context);
    context.clock.advance(CHUNK_FRAMES);
  }

  /** None for silence. */
  get regions(): readonly SourceRegion[] {
    return this.found.length === 0 && this.openingSeconds > 0 ? [{ start: 0, group: 0 }] : this.found;
  }

  /** The next whole chunk, in the layout's order. */
  take(chunk: Channels): void {
    const { kernels, layout, bySpeaker } = this;
    const copies = layout.indices.map((speakerIndex) => bySpeaker[speakerIndex]);
    for (const [i, copy] of copies.entries()) assign.run(kernels, copy, chunk[i]);
    sanitise(kernels, copies);
    this.presence.take(bySpeaker, layout);
    for (let from = 0; from < CHUNK_FRAMES; from += STEP_FRAMES) this.step(from, from + STEP_FRAMES);
    this.position += CHUNK_FRAMES;
  }

  private step(from: number, to: number): void {
    const { kernels, found, count, heard, position, sampleRateHz } = this;
    const { levels } = this.presence;
    const peak = (group: number): number => peakOf(kernels, levels[group], from, to);
    const others = peak(1);
    countStereo(count, others > LINGERING ? others : peak(0), others, STEP_FRAMES / sampleRateHz);
    if (others > LINGERING) {
      if (heard.end < position + from) heard.start = position + firstAbove(kernels, levels[1], LINGERING, from, to);
      heard.end = position + to;
    }
    const last: SourceRegion | undefined = found[found.length - 1];
    if (others <= SOUNDING) {
      if (!last && peak(0) > SOUNDING) this.openingSeconds += STEP_FRAMES / sampleRateHz;
      if (!last && this.openingSeconds >= SHORTEST_OPENING_SECONDS) found.push({ start: 0, group: 0 });
      if (last && last.group > 0 && count.seconds >= this.holdSeconds) found.push({ start: heard.end, group: 0 });
      return;
    }
    const earliest = Math.round(position + from - LONGEST_LEAD_SECONDS * sampleRateHz);
    const start = last ? Math.max(heard.start, earliest) : 0;
    if (!last || last.group === 0) found.push({ start, group: 1 });
    const bed = found[found.length - 1];
    while (bed.group + 1 < CHANNEL_GROUPS && peak(bed.group + 1) > SOUNDING) bed.group++;
  }
}
