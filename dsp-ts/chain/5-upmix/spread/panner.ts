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

/** The distance to the next speaker in line, in the direction of `sign`. It is infinite if there is none. */
function gapOf(layout: Layout, speakerIndex: number, axis: number, sign: number): number {
  const own = coordinate(layout, speakerIndex, axis);
  let nearest = Infinity;
  for (let i = 0; i < layout.indices.length; i++) {
    const gap = sign * (coordinate(layout, layout.indices[i], axis) - own);
    if (gap > 0 && gap < nearest && inLine(layout, speakerIndex, layout.indices[i], axis)) nearest = gap;
  }
  return nearest;
}

/**
 * Pans a point in the room between two layers, in each between two rows, and in each of those between two speakers. So
 * the powers add up to 1 in any layout.
 */
export class Panner {
  /** For each speaker index and axis, once `layout` has been surveyed. */
  private readonly places = new Float64Array(SPEAKERS.length * AXES);
  private readonly gapsBelow = this.places.slice();
  private readonly gapsAbove = this.places.slice();
  private layout: Layout | undefined = undefined;

  gain(layout: Layout, speakerIndex: number, x: number, y: number, z: number): number {
    if (!layout.has[speakerIndex] || speakerIndex === SPEAKER.LFE) return 0;
    if (layout !== this.layout) this.survey(layout);
    const at = speakerIndex * AXES;
    let gain = this.gainOnAxis(at, x);
    if (gain > 0) gain *= this.gainOnAxis(at + 1, y);
    return gain > 0 ? gain * this.gainOnAxis(at + 2, z) : 0;
  }

  /** Falls from 1 at a speaker to 0 at the next one toward the object. With none that way, it stays 1. */
  private gainOnAxis(at: number, position: number): number {
    const offset = position - this.places[at];
    const way = offset < 0 ? -offset / this.gapsBelow[at] : offset / this.gapsAbove[at];
    return way >= 1 ? 0 : Math.cos((way * Math.PI) / 2);
  }

  private survey(layout: Layout): void {
    this.layout = layout;
    for (let i = 0; i < layout.indices.length; i++) {
      const speakerIndex = layout.indices[i];
      for (let axis = 0, at = speakerIndex * AXES; axis < AXES; axis++, at++) {
        this.places[at] = coordinate(layout, speakerIndex, axis);
        this.gapsBelow[at] = gapOf(layout, speakerIndex, axis, -1);
        this.gapsAbove[at] = gapOf(layout, speakerIndex, axis, 1);
      }
    }
  }
}
