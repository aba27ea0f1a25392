// The trade between short delays and a low λ. A room is liked as much as h = λ^−p × g^(10 − p), where g = 2^(−20 (Lα +
// Lβ)) with the delays in seconds. So the weight p runs from 0, for the delays alone, to 10, for λ. The patent's λ^p
// would reward the highest λ and the narrowest opening, so the exponent is negative here, and openings are compared at
// equal delays.

import { sumOf } from '../sums.ts';

export const HIGHEST_WEIGHT = 10;
export const USUAL_WEIGHT = 5;

/** A sooner reflection would colour and pan the sound, and make no room. A later one is a plain echo. */
export const SOONEST_MS = 10;
const LATEST_MS = 100;

const inFives = (from: number, to: number): number[] =>
  Array.from({ length: (to - from) / 5 + 1 }, (_, i) => from + 5 * i);

function weightedMean(values: readonly number[], weightOf: (value: number) => number): number {
  const weights = values.map(weightOf);
  return sumOf(weights.map((weight, i) => weight * values[i])) / sumOf(weights);
}

/** The mean of the delays, each counted by its h. */
export function weightedDelayMs(weight: number): number {
  const g = (delayMs: number): number => 2 ** ((-20 * 2 * delayMs) / 1000);
  return weightedMean(inFives(SOONEST_MS, LATEST_MS), (delayMs) => g(delayMs) ** (HIGHEST_WEIGHT - weight));
}

/** The same for the angles up to 90°, at one delay and so at one g. An angle without a λ is left out. */
export function weightedOpening(weight: number, lambdaAt: (degrees: number) => number | undefined): number {
  return weightedMean(inFives(5, 90), (degrees) => {
    const lambda = lambdaAt(degrees);
    return lambda === undefined ? 0 : lambda ** -weight;
  });
}
