// A verdict, for the terminal.

import type { Requirement, Verdict } from '../../dsp-ts/offline/specs/verdict.ts';
import { figure } from '../terminal/figures.ts';
import { printTable } from '../terminal/messages.ts';
import { FIGURES } from './find-spec.ts';

/** The exit status for a file that fails its spec. */
export const SPEC_FAILED = 3;

function rowOf({ figure: key, value, min, max, pass, advice }: Requirement): string[] {
  const { name, unit } = FIGURES[key];
  const both = min === max ? `${min}` : `${min} to ${max}`;
  const wanted = min === null ? `at most ${max}` : max === null ? `at least ${min}` : both;
  return [
    name,
    value === null ? 'none' : `${figure(value, unit === 'Hz' ? 0 : 2)} ${unit}`,
    `${wanted}${advice ? ', advised' : ''}`,
    pass ? 'pass' : advice ? 'note' : 'FAIL',
  ];
}

export function printVerdict(verdict: Verdict): void {
  const { name, source, pass, requirements, dialoguePercent, dialogueFromPercent } = verdict;
  console.log(`${name}${source ? ` (${source})` : ''}: ${pass ? 'pass' : 'FAIL'}`);
  printTable(requirements.map(rowOf));
  const gated = requirements.some((each) => each.figure === 'dialogueLufs');
  if (!gated && dialogueFromPercent === undefined) return;
  const rule = gated ? '' : `, and its loudness counts from ${dialogueFromPercent} %`;
  console.log(`Dialogue takes ${figure(dialoguePercent, 0)} % of the time${rule}. The gate is Upstage's, not Dolby's.`);
}
