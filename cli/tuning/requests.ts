// The options of `tune`, and what they ask of the tuner.

import { Option } from 'commander';
import { USUAL_SIGMA } from '../../dsp-ts/offline/tuner/invariants.ts';
import type { Asked } from '../../dsp-ts/offline/tuner/request.ts';
import {
  ELLIPSES,
  FIGURE_NAMES,
  FIGURES,
  type FigureName,
  type Target,
  USUAL_CORRELATION,
} from '../../dsp-ts/offline/tuner/targets.ts';
import { HIGHEST_WEIGHT, USUAL_WEIGHT } from '../../dsp-ts/offline/tuner/weights.ts';
import { rangeText, readNumber } from '../terminal/typed-numbers.ts';

/** As typed. The targets are there too, under their options' names. */
export interface TargetOptions extends Readonly<Record<string, unknown>> {
  readonly material?: keyof typeof ELLIPSES;
  readonly ellipse?: string;
  readonly outliers?: string;
  readonly weight?: string;
  readonly sigma?: string;
}

const TARGET_OPTIONS = FIGURE_NAMES.filter((name) => name !== 'outliers').map((name) => {
  const figure = FIGURES[name];
  const usual = name === 'correlation' ? ` (default: ${USUAL_CORRELATION}, or what the other targets need)` : '';
  return [name, new Option(`--${name} <target>`, `${rangeText(figure)}: ${figure.description}${usual}`)] as const;
});

const ELLIPSE = { min: 0.05, max: 1, unit: '' };
const OUTLIERS = { min: 0.001, max: 100, unit: '%' };
const WEIGHT = { min: 0, max: HIGHEST_WEIGHT, unit: '' };
const SIGMA = { min: 0, max: 1, unit: '' };

export const TUNE_OPTIONS = [
  ...TARGET_OPTIONS.map(([, option]) => option),
  new Option('--material <kind>', 'the ellipse that the image stays in (default: music)')
    .choices(Object.keys(ELLIPSES))
    .conflicts('ellipse'),
  new Option('--ellipse <a>', `${rangeText(ELLIPSE)}: the half-width of another ellipse`),
  new Option('--outliers <percent>', `the samples that may lie outside it (default: ${FIGURES.outliers.tolerance})`),
  new Option('--weight <p>', `0 is for short delays, ${HIGHEST_WEIGHT} for a low lambda (default: ${USUAL_WEIGHT})`),
  new Option('--sigma <s>', `how closely the segments must agree (default: ${USUAL_SIGMA})`),
];

/** `0.5`, or with a tolerance: `0.5+-0.02`. */
function readTarget(name: FigureName, typed: string): Target {
  const figure = FIGURES[name];
  // Plus-minus and minus are escaped, because Node loads a bundle faster that is all ASCII.
  const [, value, tolerance] = /^(.*?)(?:(?:\u00b1|\+\/?-)(.*))?$/s.exec(typed) ?? [];
  if (name === 'loudness' && /^\s*[-\u2212]/.test(value)) {
    throw new Error(
      `--loudness takes ${rangeText(figure)} here: ${figure.description}. For LUFS, use render --loudness`,
    );
  }
  const tolerances = { ...figure, min: 10 ** -figure.decimals, max: figure.max - figure.min };
  return {
    value: readNumber(`--${name}`, figure, value),
    tolerance:
      tolerance === undefined ? figure.tolerance : readNumber(`the tolerance of --${name}`, tolerances, tolerance),
  };
}

export function readRequest(options: TargetOptions): Asked {
  const optional = (name: string, range: typeof WEIGHT): number | undefined =>
    options[name] === undefined ? undefined : readNumber(`--${name}`, range, String(options[name]));
  const targets: Partial<Record<FigureName, Target>> = {};
  for (const [name, option] of TARGET_OPTIONS) {
    const typed = options[option.attributeName()];
    if (typed !== undefined) targets[name] = readTarget(name, String(typed));
  }
  if ((targets['reverb-delay']?.value ?? Infinity) < (targets['first-reflection']?.value ?? 0)) {
    throw new Error("--reverb-delay can't be shorter than --first-reflection");
  }
  const allowed = optional('outliers', OUTLIERS);
  if (allowed !== undefined) targets.outliers = { value: 0, tolerance: allowed };
  return {
    targets,
    ellipse: optional('ellipse', ELLIPSE) ?? (options.material && ELLIPSES[options.material]),
    weight: optional('weight', WEIGHT) ?? USUAL_WEIGHT,
    sigma: optional('sigma', SIGMA) ?? USUAL_SIGMA,
  };
}
