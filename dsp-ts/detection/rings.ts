// A bus may carry less than its layout. Its speakers are told apart in rings, each of which widens what is inside it.

import { holds, LAYOUTS, type Layout, MONO, SPEAKER, SPEAKERS } from '../layouts.ts';

/** L and R; the rest of 5.1; the rears; and the wides and tops. */
export const RINGS = 4;

/** By speaker index. */
export const RING_OF = SPEAKERS.map((_, speakerIndex): number =>
  speakerIndex <= SPEAKER.R ? 0 : speakerIndex <= SPEAKER.Rs ? 1 : speakerIndex <= SPEAKER.Rrs ? 2 : 3,
);

function upTo(ring: number, bed: Layout): Layout {
  const count = bed.indices.filter((speakerIndex) => RING_OF[speakerIndex] <= ring).length;
  const inside = ({ indices }: Layout): boolean =>
    indices.length === count && indices.every((speakerIndex) => RING_OF[speakerIndex] <= ring);
  return LAYOUTS.find((part) => part !== MONO && holds(bed, part) && inside(part)) ?? bed;
}

const WITHIN = LAYOUTS.map((bed) => Array.from({ length: RINGS }, (_, ring) => upTo(ring, bed)));

/** What a bed is while only this ring and those inside it carry sound. */
export function layoutWithin(bed: Layout, ring: number): Layout {
  return WITHIN[LAYOUTS.indexOf(bed)][ring];
}
