import type { Rule } from './segmenter.ts';

/** What is wrong with a stereo signal. Each is 0 if it isn't. */
export interface Faults {
  /** How late R is. */
  skewUs: number;
  /** How much louder L is. */
  imbalanceDb: number;
  /** 1 if the sides are of opposite polarity. */
  inverted: number;
  /** −1 if L is dead, and 1 if R is. */
  dead: number;
}

export type Fault = keyof Faults;

export const FAULTS: readonly Fault[] = ['skewUs', 'imbalanceDb', 'inverted', 'dead'];

export const HEALTHY: Readonly<Faults> = { skewUs: 0, imbalanceDb: 0, inverted: 0, dead: 0 };

/** A longer delay is taken for the spacing of microphones, or for an effect. */
export const LONGEST_SKEW_US = 320;

/** Seven observations take 0.9 s. */
const PATIENT = { quorum: 7, turnout: 0.12, changes: 1 };
const YES_OR_NO: Rule = { ...PATIENT, tolerance: 0.5, least: 0.5, most: 2, drift: 0 };

export const RULES: Readonly<Record<Fault, Rule>> = {
  skewUs: { ...PATIENT, tolerance: 4, least: 5, most: LONGEST_SKEW_US, drift: 50 },
  imbalanceDb: { ...PATIENT, tolerance: 0.6, least: 1.2, most: 13, drift: 0.005 },
  inverted: YES_OR_NO,
  dead: YES_OR_NO,
};

/** L², R² and LR. */
export interface PairPowers {
  left: number;
  right: number;
  cross: number;
}

export const correlationOf = (powers: PairPowers): number =>
  powers.cross / Math.sqrt(powers.left * powers.right + 1e-30);
