// Each target beside what the tuner reached.

import { rounded } from '../../dsp-ts/offline/report/figures.ts';
import type { Profile } from '../../dsp-ts/offline/tuner/reference.ts';
import { settingsOf } from '../../dsp-ts/offline/tuner/room.ts';
import {
  FIGURE_NAMES,
  FIGURES,
  type FigureName,
  missOf,
  type TuningRequest,
} from '../../dsp-ts/offline/tuner/targets.ts';
import type { Tuning } from '../../dsp-ts/offline/tuner/tuner.ts';
import type { Settings } from '../../dsp-ts/settings/values.ts';
import { figure } from '../terminal/figures.ts';
import { printTable } from '../terminal/messages.ts';

/** A figure without a target has only `reached`. */
interface Row {
  readonly target?: number | null;
  readonly tolerance?: number;
  readonly reached: number | null;
  readonly met?: boolean;
}

export interface TuningReport {
  readonly figures: Readonly<Partial<Record<FigureName, Row>>>;
  readonly orientation?: { readonly swapped: boolean; readonly majority: number | null };
  /** How many had a say, and whether they came to agree. */
  readonly segments: number;
  readonly settled: boolean;
  readonly parameters: Settings;
}

export function reportOf({ targets }: TuningRequest, tuning: Tuning, reference?: Profile): TuningReport {
  const rowOf = (name: FigureName): Row => {
    const [target, reached] = [targets[name], tuning.figures[name]];
    const keep = (value: number): number | null => rounded(value, FIGURES[name].decimals + 1);
    if (!target) return { reached: keep(reached) };
    const { value, tolerance } = target;
    return { target: keep(value), tolerance, reached: keep(reached), met: missOf(target, reached) <= 1 };
  };
  const unmeasured: FigureName[] = tuning.figures.reverb > 0 ? ['outliers'] : ['outliers', 'reverb-delay'];
  const shown = FIGURE_NAMES.filter((name) => targets[name] || !unmeasured.includes(name));
  const orientation = reference?.orientation;
  return {
    figures: Object.fromEntries(shown.map((name) => [name, rowOf(name)])),
    orientation: orientation && { swapped: orientation.swap, majority: rounded(orientation.majority, 3) },
    segments: tuning.segments,
    settled: tuning.settled,
    parameters: settingsOf(tuning.candidate.geometry, tuning.level),
  };
}

function valueText(name: FigureName, value: number | null | undefined): string {
  return `${figure(value, FIGURES[name].decimals)} ${FIGURES[name].unit}`.trim();
}

function targetText(name: FigureName, { target, tolerance }: Row): string {
  if (tolerance === undefined) return '';
  if (name === 'outliers') return `at most ${tolerance} %`;
  return `${figure(target, FIGURES[name].decimals)} ± ${tolerance} ${FIGURES[name].unit}`.trim();
}

function verdictOf(met: boolean | undefined): string {
  if (met === undefined) return '';
  return met ? 'met' : 'MISSED';
}

/** A sentence for each of these targets that was missed. */
export function missesIn({ figures }: TuningReport, names: readonly FigureName[] = FIGURE_NAMES): string[] {
  return names.flatMap((name) => {
    const row = figures[name];
    if (row?.met !== false) return [];
    return `the target for ${name}, ${targetText(name, row)}, is out of reach; the nearest result is ${valueText(name, row.reached)}`;
  });
}

export function printTuning({ figures, orientation, segments, settled, parameters }: TuningReport): void {
  const rows = FIGURE_NAMES.flatMap((name) => {
    const row = figures[name];
    return row ? [[name, targetText(name, row), valueText(name, row.reached), verdictOf(row.met)]] : [];
  });
  if (orientation) {
    const [wanted, reached] = [orientation.swapped, parameters['room-swap']].map((swap) =>
      swap ? 'swapped' : 'plain',
    );
    const vote = `${wanted}, by ${figure(100 * (orientation.majority ?? 0), 0)} % of the vote`;
    rows.push(['orientation', vote, reached, verdictOf(wanted === reached)]);
  }
  printTable([['Figure', 'Target', 'Reached', ''], ...rows]);
  const room = Object.entries(parameters).filter(([id, setting]) => id.startsWith('room-') && setting);
  console.log(`\n${room.map(([id, setting]) => `${id}=${setting}`).join(' ')}`);
  if (segments > 1)
    console.log(`Chosen across ${segments} segments, which ${settled ? 'agree' : "don't agree"} within sigma.`);
}
