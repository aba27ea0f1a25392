// The ambience comes from what is left once the speech is out.

import { clamp } from '../../../blocks/units.ts';
import { formula } from '../../../formulas/formula.ts';
import type { Ambience } from './ambience.ts';

/** The share of the mid that the ambience gives up during talk. More would leave the surrounds wholly out of phase. */
const SHUNNED = 0.6;
const MAKE_UP = 0.2;

/** Above this, a voice has little to leak. */
const TOP_HZ = 6000;

/**
 * A bin gives up its share of speech. That leaves the voice in bins where music is louder. So while someone talks, the
 * ambience also takes less of the mid, and more of the side to make up for it.
 */
export const withoutSpeech = formula(
  ({ left, right, across }: Ambience, share: number, talk: number, frequencyHz: number, focus: number): Ambience => {
    const rest = 1 - focus * share;
    const shunned = (focus * SHUNNED * clamp(1.6 * talk - 0.3, 0, 1)) / (1 + (frequencyHz / TOP_HZ) ** 2);
    const [ofMid, ofSide] = [1 - shunned, 1 + MAKE_UP * shunned];
    const mid = ((left + right) / 2 + across) * ofMid;
    const side = ((left + right) / 2 - across) * ofSide;
    const lean = ((left - right) / 2) * ofMid;
    return {
      left: rest * ((mid + side) / 2 + lean),
      right: rest * ((mid + side) / 2 - lean),
      across: (rest * (mid - side)) / 2,
    };
  },
);
