// What Dolby's ADM profile asks of a bounce.

import { dolbyOrder } from '../../formats/metadata/adm-dolby.ts';
import type { BounceOptions } from '../options.ts';

const DOLBY_RATES_HZ = [48000, 96000];

/** The lower of the profile's rates, unless that would lose some of the sound. */
export const dolbyRateFor = (sampleRateHz: number): number => DOLBY_RATES_HZ[sampleRateHz > DOLBY_RATES_HZ[0] ? 1 : 0];

/** Throws if an option doesn't go with the profile. */
export function checkForDolby({ layout, bitDepth = '24', sampleRateHz, order }: BounceOptions): void {
  dolbyOrder(layout);
  if (bitDepth !== '24') throw new Error(`the Dolby profile has 24 bits, not ${bitDepth}`);
  if (sampleRateHz !== undefined && !DOLBY_RATES_HZ.includes(sampleRateHz)) {
    throw new Error(`the Dolby profile has ${DOLBY_RATES_HZ.join(' or ')} Hz, not ${sampleRateHz}`);
  }
  if (order === 'film')
    throw new Error('the Dolby profile has its own order of channels, so --order film is no choice');
}
