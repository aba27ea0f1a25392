// The delivery report in words, for the terminal and for the head of the plot.

import { ltRtText } from '../../dsp-ts/offline/plan/lt-rt.ts';
import type { Findings } from '../../dsp-ts/offline/repair/findings.ts';
import { unusualLevels } from '../../dsp-ts/offline/report/levelled-null.ts';
import { figure } from '../terminal/figures.ts';
import { printTable } from '../terminal/messages.ts';
import { faultText, undecidedTexts } from './faults.ts';
import { programmeText } from './programme-span.ts';
import type { Report } from './report.ts';
import { printVerdict } from './verdict-text.ts';

export function headingOf({ file, layout, sampleRateHz, frames, programme }: Report): string {
  return `${file}: ${layout}, ${sampleRateHz} Hz, ${figure(frames / sampleRateHz)} s${programme ? `; ${programmeText(programme)}` : ''}`;
}

function row(name: string, value: number | null, unit: string, decimals = 1, sign: '+' | '' = ''): string[] {
  return [name, value === null ? figure(value) : `${figure(value, decimals, sign)} ${unit}`];
}

/** A name and a figure each. */
export function summaryOf({ integratedLufs, maxShortTermLufs, truePeakDb }: Report): string[][] {
  return [
    row('Integrated loudness', integratedLufs, 'LUFS'),
    row('Loudest short-term', maxShortTermLufs, 'LUFS'),
    row('True peak', truePeakDb, 'dBTP', 1, '+'),
  ];
}

/** The rest of what delivery specs ask about. */
function detailsOf(report: Report): string[][] {
  const { maxMomentaryLufs, loudnessRangeLu, foldDownLufs, dialogueLufs, dialoguePercent, speakers } = report;
  const share = `in ${figure(dialoguePercent, 0)} % of the time (Upstage's gate, not Dolby's)`;
  return [
    row('Loudest momentary', maxMomentaryLufs, 'LUFS'),
    row('Loudness range', loudnessRangeLu, 'LU'),
    ...(speakers.length > 2 ? [row('Fold-down loudness', foldDownLufs, 'LUFS')] : []),
    ['Dialogue loudness', dialogueLufs === null ? 'none found' : `${figure(dialogueLufs)} LUFS, ${share}`],
  ];
}

export function comparisonOf({ against }: Report): string[][] {
  if (!against) return [];
  const { unrepairedNullDb } = against;
  return [
    row('Source loudness', against.integratedLufs, 'LUFS'),
    row('Loudness change', against.loudnessChangeLu, 'LU', 1, '+'),
    row(
      unrepairedNullDb === undefined ? 'Fold-down null' : 'Null, source repaired',
      against.foldDownNullDb,
      'dB',
      1,
      '+',
    ),
    ...(unrepairedNullDb === undefined ? [] : [row('Null, source as it is', unrepairedNullDb, 'dB', 1, '+')]),
    row('Fold-down gain', against.foldDownGainDb, 'dB', 2, '+'),
  ];
}

function faultRows(name: string, { faults, undecidedFaults = [] }: Partial<Findings>, report: Report): string[][] {
  if (!faults) return [];
  const texts = [...faults.map((fault) => faultText(fault, report)), ...undecidedTexts(undecidedFaults)];
  return (texts.length > 0 ? texts : ['none found']).map((text, i) => [i === 0 ? name : '', text]);
}

function printFigures(report: Report): void {
  const { speakers, pairs, against } = report;
  console.log(`${headingOf(report)}\n`);
  const advice = report.preset ? [['Preset to upmix with', `${report.preset}, as ${report.reason}`]] : [];
  printTable([...summaryOf(report), ...detailsOf(report), ...faultRows('Stereo faults', report, report), ...advice]);
  console.log();
  const levels = speakers.map(({ name, rmsDb, peakDb, truePeakDb }) => [
    name,
    ...[rmsDb, peakDb, truePeakDb].map((level) => (level === null ? 'silent' : figure(level, 1, '+'))),
  ]);
  printTable([['Speaker', 'RMS dBFS', 'Peak dBFS', 'True peak dBTP'], ...levels], 'right');
  if (pairs.length > 0) {
    console.log();
    const correlations = pairs.map(({ name, correlation }) => [name, figure(correlation, 2, '+')]);
    printTable([['Pair', 'Correlation'], ...correlations], 'right');
  }
  if (!against) return;
  console.log(`\nAgainst ${against.source}: ${against.layout}\n`);
  const unusual = unusualLevels(against.foldDownLevels ?? {}).map((text, i) => [i === 0 ? 'Folded with' : '', text]);
  if (against.reEncoded) unusual.push(['Folded as', ltRtText(against.reEncoded)]);
  printTable([...comparisonOf(report), ...unusual, ...faultRows('Source faults', against, report)]);
}

export function printReport(report: Report): void {
  printFigures(report);
  if (!report.spec) return;
  console.log();
  printVerdict(report.spec);
}
