import { type Layout, SPEAKER, SPEAKERS } from '../../../layouts.ts';

/** Left to right, back to front, and ear level to the top. */
type Place = readonly [x: number, y: number, z: number];

const LEFT_PLACES: Readonly<Record<string, Place>> = {
  L: [-1, 1, 0],
  Lw: [-1, 0.5, 0],
  Ls: [-1, 0, 0],
  Lrs: [-1, -1, 0],
  Ltf: [-1, 0.5, 1],
  Ltm: [-1, 0, 1],
  Ltr: [-1, -0.5, 1],
};

/** By speaker index. The LFE's place is never used. */
const PLACES = SPEAKERS.map((speaker): Place => {
  const [x, y, z] = LEFT_PLACES[speaker.replace(/^R/, 'L')] ?? [0, 1, 0];
  return [speaker.startsWith('R') ? -x : x, y, z];
});

const AXES = 3;

/** Without rear speakers, the surrounds stand in their corners. */
export function coordinate(layout: Layout, speakerIndex: number, axis: number): number {
  const inCorner = (speakerIndex === SPEAKER.Ls || speakerIndex === SPEAKER.Rs) && !layout.has[SPEAKER.Lrs];
  return axis === 1 && inCorner ? -1 : PLACES[speakerIndex][axis];
}

/** True if two speakers agree on every axis after this one: they share a layer, or a row in it. */
function inLine(layout: Layout, speakerIndex: number, other: number, axis: number): boolean {
  for (let later = axis + 1; later < AXES; later++) {
    if (coordinate(layout, speakerIndex, later) !== coordinate(layout, other, later)) return false;
  }
  return other !== SPEAKER.LFE;
}

/** Falls from 1 at a speaker to 0 at the next one toward the object. With none that way, it stays 1. */
function gainOnAxis(layout: Layout, speakerIndex: number, axis: number, position: number): number {
  const own = coordinate(layout, speakerIndex, axis);
  let way = 0;
  for (let i = 0; i < layout.indices.length; i++) {
    const gap = coordinate(layout, layout.indices[i], axis) - own;
    if (gap !== 0 && inLine(layout, speakerIndex, layout.indices[i], axis)) way = Math.max(way, (position - own) / gap);
  }
  return way >= 1 ? 0 : Math.cos((way * Math.PI) / 2);
}

/**
 * A speaker's gain for a point in the room. It is panned between two layers, in each between two rows, and in each
 * of those between two speakers, so the powers add up to 1 in any layout.
 */
export function panGain(layout: Layout, speakerIndex: number, x: number, y: number, z: number): number {
  if (!layout.has[speakerIndex] || speakerIndex === SPEAKER.LFE) return 0;
  return (
    gainOnAxis(layout, speakerIndex, 0, x) *
    gainOnAxis(layout, speakerIndex, 1, y) *
    gainOnAxis(layout, speakerIndex, 2, z)
  );
}
