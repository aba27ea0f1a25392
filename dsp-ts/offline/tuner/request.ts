// Fills in what a user has left open, from a reference or from the usual targets.

import type { Profile } from './reference.ts';
import {
  ELLIPSES,
  FIGURE_NAMES,
  type FigureName,
  LEADING_FIGURES,
  type Targets,
  type TuningRequest,
  targetsAt,
} from './targets.ts';

/** What the user has given. What is left out depends on whether there is a reference. */
export type Asked = Omit<TuningRequest, 'swap'>;

/** A reference's figures that hang on another one, and so no longer hold when the user gives that. */
const DEPENDENTS: Readonly<Partial<Record<FigureName, readonly FigureName[]>>> = {
  correlation: ['width'],
  ...Object.fromEntries(LEADING_FIGURES.map((name) => [name, ['correlation', 'width']])),
  'first-reflection': ['reverb-delay'],
};

/** What was asked for, on top of the reference's figures, or else of a centred image inside the ellipse for music. */
export function completeRequest(asked: Asked, reference?: Profile): TuningRequest {
  const ellipse = asked.ellipse ?? (reference && !asked.targets.outliers ? undefined : ELLIPSES.music);
  const outdated = FIGURE_NAMES.flatMap((name) => (asked.targets[name] && DEPENDENTS[name]) ?? []);
  const inherited = Object.entries(reference?.figures ?? { balance: 0 }).filter(
    ([name]) => !outdated.includes(name as FigureName),
  );
  const targets: Targets = {
    ...targetsAt({ ...Object.fromEntries(inherited), outliers: ellipse && 0 }),
    ...asked.targets,
  };
  return { ...asked, targets, ellipse, swap: reference?.orientation?.swap ?? false };
}
