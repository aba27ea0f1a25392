// Where the speakers stand, for the outputs that place them round a listener.

import { type Layout, SPEAKER } from './layouts.ts';

/** Degrees to the left and upward, for the left speaker of each pair. */
export const BEARINGS = {
  centre: [0, 0],
  front: [30, 0],
  wide: [60, 0],
  side: [90, 0],
  surround: [110, 0],
  rear: [145, 0],
  topFront: [45, 40],
  topMiddle: [90, 40],
  topRear: [135, 40],
} as const;

export type Bearing = keyof typeof BEARINGS;

export interface PlacedPair {
  /** Of the left speaker. The right one is the next. */
  readonly speakerIndex: number;
  /** In a layout with rears. */
  readonly bearing: Bearing;
}

export const PLACED_PAIRS: readonly PlacedPair[] = [
  { speakerIndex: SPEAKER.L, bearing: 'front' },
  { speakerIndex: SPEAKER.Lw, bearing: 'wide' },
  { speakerIndex: SPEAKER.Ls, bearing: 'side' },
  { speakerIndex: SPEAKER.Lrs, bearing: 'rear' },
  { speakerIndex: SPEAKER.Ltf, bearing: 'topFront' },
  { speakerIndex: SPEAKER.Ltm, bearing: 'topMiddle' },
  { speakerIndex: SPEAKER.Ltr, bearing: 'topRear' },
];

export function bearingIn(layout: Layout, pair: PlacedPair): Bearing {
  return pair.speakerIndex === SPEAKER.Ls && !layout.has[SPEAKER.Lrs] ? 'surround' : pair.bearing;
}
