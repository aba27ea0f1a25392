import { STEREO } from '../../dsp-ts/layouts.ts';
import type { ProgrammePlan } from '../../dsp-ts/offline/plan/plan.ts';
import { partsOf, takesBed } from '../../dsp-ts/offline/plan/source-parts.ts';
import type { SourceRegion } from '../../dsp-ts/offline/source-regions.ts';
import { secondsText } from '../formats/input/timeline.ts';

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
