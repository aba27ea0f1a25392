// A spec's requirements, held against a programme's figures.

import type { Figure, LoudnessFigures } from '../report/figures.ts';
import { rounded } from '../report/figures.ts';
import { type FigureName, type Limits, rangeOf, requirementsOf, type Spec } from './spec.ts';

export interface Requirement {
  readonly figure: FigureName;
  readonly value: Figure;
  /** Null for an open end. */
  readonly min: Figure;
  readonly max: Figure;
  readonly pass: boolean;
  /** True if it doesn't count for the verdict. */
  readonly advice: boolean;
}

export interface Verdict {
  readonly name: string;
  readonly source?: string;
  readonly pass: boolean;
  readonly dialoguePercent: number;
  readonly dialogueFromPercent?: number;
  readonly requirements: readonly Requirement[];
}

function judged(name: FigureName, limits: Limits, value: Figure): Requirement {
  const [min, max] = rangeOf(limits).map((end) => rounded(end, 6));
  // Silence has no figure, and is under any maximum.
  const pass = value === null ? min === null : value >= (min ?? -Infinity) && value <= (max ?? Infinity);
  return { figure: name, value, min, max, pass, advice: limits.advice === true };
}

export function verdictOn(figures: LoudnessFigures & { readonly sampleRateHz: number }, spec: Spec): Verdict {
  const { name = '', source, dialogueFromPercent } = spec;
  const { dialoguePercent } = figures;
  const requirements = (Object.entries(requirementsOf(spec, dialoguePercent)) as [FigureName, Limits][]).map(
    ([key, limits]) => judged(key, limits, figures[key]),
  );
  const pass = requirements.every((each) => each.pass || each.advice);
  return { name, source, pass, dialoguePercent, dialogueFromPercent, requirements };
}
