import { clamp } from '../blocks/units.ts';
import { formula } from '../formulas/formula.ts';

export const rectified = formula((value: number, bias: number) => Math.max(value + bias, 0));

/** Shaped like tanh, but a vector unit has its one root. */
const softSign = (value: number): number => value / Math.sqrt(1 + value * value);

/** Shaped like a sigmoid, but it reaches 0 and 1, so that a band can be wholly shut or open. */
export const squashed = (value: number): number => clamp(0.5 + 0.52 * softSign(value), 0, 1);

export const probability = (logOdds: number): number => 1 / (1 + Math.exp(-clamp(logOdds, -20, 20)));

/** The first half of a layer's output says how far a state moves, and the second where to. */
export const updated = formula(
  (memory: number, halves: readonly number[]) =>
    memory + (0.5 + 0.5 * softSign(halves[0])) * (softSign(halves[1]) - memory),
);
