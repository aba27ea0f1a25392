// The room as a dome, seen from above. The panner's room is a box, so this bends one into the other: an object that
// is dragged onto a speaker plays from that speaker alone.

import { clamp, radiansFrom } from '../../dsp-ts/blocks/units.ts';
import { coordinate } from '../../dsp-ts/chain/5-upmix/spread/panner.ts';
import { type Layout, SPEAKER } from '../../dsp-ts/layouts.ts';
import type { Colour } from '../colours.ts';

/** In a square from −1 to 1, with y downward. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export const EAR_RADIUS = 0.86;
export const TOP_RADIUS = 0.5;

/** Bearings of the places along the box's wall where speakers stand, and where they stand in the dome. */
const BOX = [
  [0, 1],
  [1, 1],
  [1, 0.5],
  [1, 0],
  [1, -0.5],
  [1, -1],
  [0, -1],
].map(([x, y]) => Math.atan2(x, y));
const WITH_REARS = [0, 30, 60, 90, 118, 145, 180];
const WITHOUT_REARS = [0, 30, 50, 70, 90, 110, 180];
const TOPS = [0, 30, 45, 90, 135, 150, 180];

function domeBearings(layout: Layout, z: number): number[] {
  const atEar = layout.has[SPEAKER.Lrs] ? WITH_REARS : WITHOUT_REARS;
  return atEar.map((degrees, i) => radiansFrom(degrees + z * (TOPS[i] - degrees)));
}

function bend(bearing: number, from: readonly number[], to: readonly number[]): number {
  const size = Math.abs(bearing);
  const next = Math.max(
    1,
    from.findIndex((knot, i) => knot >= size || i === from.length - 1),
  );
  const share = (size - from[next - 1]) / (from[next] - from[next - 1]);
  return Math.sign(bearing) * (to[next - 1] + share * (to[next] - to[next - 1]));
}

const radiusAt = (z: number): number => EAR_RADIUS + z * (TOP_RADIUS - EAR_RADIUS);

/** A bearing is in radians, clockwise from the front. */
export function pointAt(bearing: number, radius: number): Point {
  return { x: radius * Math.sin(bearing), y: -radius * Math.cos(bearing) };
}

export function bearingOf({ x, y }: Point): number {
  return Math.atan2(x, -y);
}

/** x runs from left to right and y from back to front, both from −1 to 1, and z up from 0 to 1. */
export function toDome(layout: Layout, x: number, y: number, z: number): Point {
  return pointAt(
    bend(Math.atan2(x, y), BOX, domeBearings(layout, z)),
    radiusAt(z) * Math.max(Math.abs(x), Math.abs(y)),
  );
}

/** The x and y of a point at height z. One outside the dome lands on the wall. */
export function toBox(layout: Layout, point: Point, z: number): [number, number] {
  const bearing = bend(bearingOf(point), domeBearings(layout, z), BOX);
  const [x, y] = [Math.sin(bearing), Math.cos(bearing)];
  const reach = clamp(Math.hypot(point.x, point.y) / radiusAt(z), 0, 1) / Math.max(Math.abs(x), Math.abs(y));
  return [reach * x, reach * y];
}

export function isTop(speakerIndex: number): boolean {
  return speakerIndex >= SPEAKER.Ltf;
}

export function colourOf(speakerIndex: number): Colour {
  return speakerIndex === SPEAKER.LFE ? 'accent' : isTop(speakerIndex) ? 'top' : 'ear';
}

/** The LFE has no direction, so it stands in a corner of the map. */
export function speakerPoint(layout: Layout, speakerIndex: number): Point {
  if (speakerIndex === SPEAKER.LFE) return { x: 0.86, y: -0.86 };
  return toDome(
    layout,
    coordinate(layout, speakerIndex, 0),
    coordinate(layout, speakerIndex, 1),
    coordinate(layout, speakerIndex, 2),
  );
}

export function placed({ x, y }: Point): { left: string; top: string } {
  return { left: `${50 + 50 * x}%`, top: `${50 + 50 * y}%` };
}
