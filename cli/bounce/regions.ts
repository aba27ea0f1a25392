// Which parts of a programme are stereo, and which are beds.

import { layoutWithin } from '../../dsp-ts/detection/channel-groups.ts';
import { type Layout, STEREO } from '../../dsp-ts/layouts.ts';
import { type SourceRegion, STEP_FRAMES } from '../../dsp-ts/offline/source-regions.ts';
import { secondsText } from '../formats/input/timeline.ts';
import type { Plan, ProgrammePlan } from './plan.ts';
import type { SourceChange } from './public-types.ts';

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

/** For a bounce without detection, which would have found these regions. */
export function stereoInBedWarnings(
  plan: ProgrammePlan,
  regions: readonly SourceRegion[],
  sampleRateHz: number,
): string[] {
  const found = partsOf(plan, regions);
  const inBed = (frame: number): boolean =>
    plan.parts.some((part) => takesBed(part.plan) && part.start <= frame && frame < part.end);
  const stereo = found.find(({ source, start }) => source === STEREO && inBed(start));
  if (!stereo) return [];
  const when = found.length === 1 ? '' : ` at times, first from ${secondsText(stereo.start, sampleRateHz)}`;
  return [
    `the input is ${plan.source.name}, but only L and R carry sound${when}; source-detect=on upmixes that as stereo`,
  ];
}
