import { formula } from '../formulas/formula.ts';
import { highPassGain } from './grid.ts';

const EDGE_ORDER = 8;

/** Bands that share their edges add up to 1. A lower edge at 0 Hz makes a low-pass. */
export const bandPassGain = formula(
  (frequencyHz: number, lowHz: number, highHz: number) =>
    (lowHz > 0 ? highPassGain(frequencyHz, lowHz, EDGE_ORDER) : 1) - highPassGain(frequencyHz, highHz, EDGE_ORDER),
);
