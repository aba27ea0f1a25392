// A bus may carry less than its layout. So its speakers are sorted into channel groups, from L and R outward, and a
// source is known by the outermost group that sounds.

import { holds, LAYOUTS, type Layout, MONO, SPEAKER, SPEAKERS } from '../layouts.ts';

/** L and R; the rest of 5.1; the rears; and the wides and tops. */
export const CHANNEL_GROUPS = 4;

/** By speaker index. */
export const GROUP_OF = SPEAKERS.map((_, speakerIndex): number =>
  speakerIndex <= SPEAKER.R ? 0 : speakerIndex <= SPEAKER.Rs ? 1 : speakerIndex <= SPEAKER.Rrs ? 2 : 3,
);

function upTo(group: number, bed: Layout): Layout {
  const count = bed.indices.filter((speakerIndex) => GROUP_OF[speakerIndex] <= group).length;
  const inside = ({ indices }: Layout): boolean =>
    indices.length === count && indices.every((speakerIndex) => GROUP_OF[speakerIndex] <= group);
  return LAYOUTS.find((part) => part !== MONO && holds(bed, part) && inside(part)) ?? bed;
}

const WITHIN = LAYOUTS.map((bed) => Array.from({ length: CHANNEL_GROUPS }, (_, group) => upTo(group, bed)));

/** What a bed is while only this channel group and those inside it carry sound. */
export function layoutWithin(bed: Layout, group: number): Layout {
  return WITHIN[LAYOUTS.indexOf(bed)][group];
}
