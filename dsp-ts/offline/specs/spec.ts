// What a delivery must keep to.

/** By their names in a report. */
export const FIGURE_NAMES = [
  'dialogueLufs',
  'integratedLufs',
  'foldDownLufs',
  'maxShortTermLufs',
  'maxMomentaryLufs',
  'loudnessRangeLu',
  'truePeakDb',
  'sampleRateHz',
] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

/** A target with its tolerance, or one or both ends of a range. */
export interface Limits {
  readonly target?: number;
  readonly tolerance?: number;
  readonly min?: number;
  readonly max?: number;
  /** A figure outside is noted, and is no fail. */
  readonly advice?: boolean;
}

export interface Spec extends Readonly<Partial<Record<FigureName, Limits>>> {
  readonly name?: string;
  readonly source?: string;
  /** From this share of dialogue on, `dialogueLufs` holds in the place of `integratedLufs`. Without it, both hold. */
  readonly dialogueFromPercent?: number;
  /** False measures dialogue by BS.1770-1, which has no relative gate, so that quiet lines count too. */
  readonly dialogueRelativeGate?: boolean;
}

/** The lowest and the highest figure that pass. */
export function rangeOf({ target, tolerance = 0, min = -Infinity, max = Infinity }: Limits): [number, number] {
  return target === undefined ? [min, max] : [target - tolerance, target + tolerance];
}

/** The requirements that hold for a programme with this much dialogue. */
export function requirementsOf(spec: Spec, dialoguePercent: number): Partial<Record<FigureName, Limits>> {
  const { dialogueFromPercent: least } = spec;
  const spoken = least !== undefined && dialoguePercent > 0 && dialoguePercent >= least;
  const replaced = least === undefined ? undefined : spoken ? 'integratedLufs' : 'dialogueLufs';
  const holding = FIGURE_NAMES.filter((figure) => spec[figure] && figure !== replaced);
  return Object.fromEntries(holding.map((figure) => [figure, spec[figure]]));
}
