// Which parts of a programme are stereo, and which are beds.

import { layoutWithin } from '../../detection/channel-groups.ts';
import type { Layout } from '../../layouts.ts';
import { type SourceRegion, STEP_FRAMES } from '../source-regions.ts';
import type { Plan, ProgrammePlan } from './plan.ts';

/** The frames in which the source is one layout. */
export interface SourcePart {
  readonly source: Layout;
  readonly start: number;
  readonly end: number;
}

export const takesBed = ({ source }: Plan): boolean => source.speakers.length > 2;

/** The plan's parts, with each bed cut where detection found that it changes. */
export function partsOf({ parts }: ProgrammePlan, regions: readonly SourceRegion[]): SourcePart[] {
  return parts.flatMap(({ plan, start, end }) => {
    if (!takesBed(plan) || regions.length === 0) return [{ source: plan.source, start, end }];
    const cut = regions.map((region, i) => ({
      source: layoutWithin(plan.source, region.group),
      start: Math.max(start, region.start),
      end: Math.min(end, regions[i + 1]?.start ?? Infinity),
    }));
    // The detector's filters ring on for a moment past the end of a part.
    return cut.filter((part) => part.end - part.start > 2 * STEP_FRAMES || (part.start === start && part.end === end));
  });
}

/** For a report. Undefined if nothing was detected, and the layout never changes. */
export function changesOf(plan: ProgrammePlan, regions: readonly SourceRegion[]): SourceChange[] | undefined {
  if (regions.length === 0 && plan.parts.length === 1) return undefined;
  return partsOf(plan, regions)
    .filter(({ source }, i, parts) => regions.length === 0 || source !== parts[i - 1]?.source)
    .map(({ start, source }) => ({ frame: start, source: source.name }));
}

/** What the source is from this frame of the input on. */
export interface SourceChange {
  readonly frame: number;
  readonly source: string;
}
