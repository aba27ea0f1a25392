// The figures that the tuner can aim at. The command's options and its report come from this table.

import { LONGEST_REFLECTION_MS } from '../../chain/2-mono-to-stereo/virtual-pair.ts';

export interface FigureKind {
  readonly description: string;
  readonly unit: '' | 'dB' | 'ms' | '%';
  readonly min: number;
  readonly max: number;
  /** A result this near its target has met it, unless the target says otherwise. */
  readonly tolerance: number;
  readonly decimals: number;
}

const SHARE = { unit: '', min: 0, max: 1, decimals: 3 } as const;
const DELAY = { unit: 'ms', min: 1, max: LONGEST_REFLECTION_MS, decimals: 1 } as const;

export const FIGURES = {
  correlation: { ...SHARE, min: -1, tolerance: 0.01, description: 'how alike L and R are; lower is wider' },
  balance: { unit: 'dB', min: -20, max: 20, tolerance: 0.5, decimals: 1, description: 'the level of L over that of R' },
  width: { ...SHARE, tolerance: 0.05, description: "the side signal's peak, against the whole's" },
  'mean-width': { ...SHARE, tolerance: 0.01, description: "the side signal's mean, against the whole's peak" },
  loudness: { ...SHARE, tolerance: 0.01, description: 'the mean level, against the peak; without it, the highest' },
  outliers: { unit: '%', min: 0, max: 100, tolerance: 0.1, decimals: 2, description: 'samples outside the ellipse' },
  'first-reflection': { ...DELAY, tolerance: 0.5, description: 'the delay of the first reflection' },
  reverb: { unit: '%', min: 0, max: 100, tolerance: 10, decimals: 0, description: "the later reflections' share" },
  'reverb-delay': { ...DELAY, tolerance: 2, description: 'the delay of the later reflections' },
} as const satisfies Record<string, FigureKind>;

export type FigureName = keyof typeof FIGURES;
export type Figures = Readonly<Record<FigureName, number>>;

export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

export interface Target {
  readonly value: number;
  readonly tolerance: number;
}

export type Targets = Readonly<Partial<Record<FigureName, Target>>>;

export interface TuningRequest {
  /** Without one for the correlation, λ is chosen for the others. */
  readonly targets: Targets;
  readonly swap: boolean;
  readonly ellipse?: number;
  readonly weight: number;
  readonly sigma: number;
}

export const USUAL_CORRELATION = 0.4;

/** A correlation that has no target follows these, or without them the ellipse. */
export const LEADING_FIGURES = ['width', 'mean-width', 'loudness'] as const;

/** Where not all targets can be met, the less important give way. */
const IMPORTANCE: Figures = {
  correlation: 30,
  'first-reflection': 30,
  width: 5,
  'mean-width': 5,
  loudness: 5,
  balance: 1,
  reverb: 0.5,
  'reverb-delay': 0.5,
  outliers: 0.2,
};

/** The half-width a of the ellipse. On speech, a wide side signal is heard as noises beside the consonants. */
export const ELLIPSES = { music: 0.9, speech: 0.5 } as const;

export function targetsAt(figures: Partial<Figures>): Targets {
  const given = FIGURE_NAMES.filter((name) => figures[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, { value: figures[name], tolerance: FIGURES[name].tolerance }]));
}

/** In tolerances, so up to 1 is met. */
export function missOf({ value, tolerance }: Target, reached: number): number {
  return Math.abs(reached - value) / tolerance;
}

/** Of the figures that have both a target and a value. */
function weighedMisses(targets: Targets, figures: Partial<Figures>, costOf: (miss: number) => number): number {
  let cost = 0;
  for (const name of Object.keys(figures) as FigureName[]) {
    const [target, reached] = [targets[name], figures[name]];
    if (target && reached !== undefined) cost += IMPORTANCE[name] * costOf(missOf(target, reached));
  }
  return cost;
}

/** 0 only on the very targets. It grows slowly past a tolerance, so that a hopeless target can't spoil the others. */
export function distanceFrom(targets: Targets, figures: Partial<Figures>): number {
  return weighedMisses(targets, figures, (miss) => Math.log1p(miss * miss));
}

/** 0 if every target is met. */
export function shortfallOf(targets: Targets, figures: Partial<Figures>): number {
  return weighedMisses(targets, figures, (miss) => (miss > 1 ? 1 + Math.log(miss) : 0));
}
