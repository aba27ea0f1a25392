import { gainFromDb } from '../blocks/units.ts';

export type Bank = 'A' | 'B';

const FIRST_BAND_HZ = 502;
const BAND_RATIO = 1.3;
const BAND_COUNT = 12;
const DEPTH_DB = 9;

/**
 * Two banks that cut alternate bands, A starting with the lowest. They add up to 1, and both are ½ outside the bands.
 * Speakers on opposite banks carry different spectra, so they spread a sound without delay or reverberation.
 */
export function bankGain(bank: Bank, frequencyHz: number): number {
  const band = Math.log(frequencyHz / FIRST_BAND_HZ) / Math.log(BAND_RATIO);
  if (band < -0.5 || band > BAND_COUNT - 0.5) return 0.5;
  const swing = (0.5 - gainFromDb(-DEPTH_DB)) * Math.cos(Math.PI * band);
  return bank === 'A' ? 0.5 - swing : 0.5 + swing;
}
