// The ways in which Lt/Rt carries five channels.

import { parentIndex } from '../fold-levels.ts';
import { findLayout, type Layout, SPEAKER } from '../layouts.ts';

/** Lt = L + √½ C − near × Ls − far × Rs, and Rt = R + √½ C + far × Ls + near × Rs. */
export interface Encoding {
  readonly form: 'two-surround' | 'one-surround';
  /** True if the surrounds are turned by 90° first. */
  readonly shifted: boolean;
  readonly near: number;
  readonly far: number;
}

/** By `matrix-form`, and then by `matrix-shift`. Those without the shift have the gains of FFmpeg, which writes them. */
export const ENCODINGS: readonly (readonly Encoding[])[] = [
  [
    { form: 'two-surround', shifted: false, near: Math.sqrt(3) / 2, far: 0.5 },
    { form: 'two-surround', shifted: true, near: 0.872, far: 0.49 },
  ],
  [
    { form: 'one-surround', shifted: false, near: 0.5, far: 0.5 },
    { form: 'one-surround', shifted: true, near: 0.5, far: 0.5 },
  ],
];

const FIVE = findLayout('5.0');

/** Which of the five channels a speaker counts with. The LFE stays itself, and is left out. */
export function carrierOf(speakerIndex: number, layout: Layout): number {
  return speakerIndex <= SPEAKER.Rs ? speakerIndex : parentIndex(speakerIndex & ~1, FIVE, layout) + (speakerIndex & 1);
}

export const isSurround = (carrier: number): boolean => carrier >= SPEAKER.Ls;

/** How much of one of the five channels goes into Lt (side 0) or Rt. */
export function encodingGain(encoding: Encoding, carrier: number, side: number): number {
  if (!isSurround(carrier)) return carrier === SPEAKER.C ? Math.SQRT1_2 : +(carrier === side);
  return (side === 0 ? -1 : 1) * (carrier - SPEAKER.Ls === side ? encoding.near : encoding.far);
}
