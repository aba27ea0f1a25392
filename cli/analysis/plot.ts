// The delivery report as one page. It is a bundle of its own, because the chart library is slow to load.

import type { FileAnalysis, LoudnessCurve } from './report.ts';
import { COLOURS, drawSvg } from './svg-chart.ts';
import { comparisonOf, headingOf, summaryOf } from './text.ts';

const WIDTH = 1000;
const HEIGHT = 700;
const LOWEST_DB = -60;

/** Loudness over time, then levels beside correlations. */
const GRIDS = [
  { left: 60, right: 30, top: 140, height: 190 },
  { left: 60, width: 560, top: 420, bottom: 50 },
  { left: 740, right: 30, top: 420, bottom: 50 },
];
const CAPTIONS = ['Short-term loudness, LUFS', 'Level, dBFS', 'Correlation'];
const CAPTION_RISE = 36;

const inRange = (level: number | null): number | null => (level === null ? null : Math.max(level, LOWEST_DB));

function line(name: string, timeline: LoudnessCurve, color: string): object {
  const data = timeline.map(([seconds, lufs]) => [seconds, inRange(lufs)]);
  return { name, type: 'line', color, showSymbol: false, lineStyle: { width: 1.6 }, data };
}

function text(words: string, left: number, top: number, fontSize: number, fontWeight = 'bold'): object {
  const textStyle = { fontSize, fontWeight, width: WIDTH - 2 * GRIDS[0].left, overflow: 'truncate' };
  return { text: words, left, top, padding: 0, textStyle };
}

export function plotAnalysis({ report, timeline, sourceTimeline }: FileAnalysis): string {
  const { speakers, pairs, against } = report;
  // XML has no way to hold a control character, and a file's name may have one.
  const heading = `${headingOf(report)}${against ? `, against ${against.source}` : ''}`.replace(
    /[\p{Cc}\p{NChar}]/gu,
    ' ',
  );
  const facts = [summaryOf(report), comparisonOf(report)].map((rows) => rows.map((row) => row.join(' ')).join('  ·  '));
  const ceilingDb = 10 * Math.ceil(Math.max(0, report.truePeakDb ?? 0) / 10);
  const levelAxis = { type: 'value', min: LOWEST_DB, max: ceilingDb, startValue: LOWEST_DB };
  const named = (items: readonly { name: string }[]): object => ({
    type: 'category',
    data: items.map(({ name }) => name),
    axisLine: { onZero: false },
    axisLabel: { interval: 0 },
  });
  const inGrid = (index: number): object => ({ xAxisIndex: index, yAxisIndex: index });
  const seconds = { type: 'value', min: 0, max: report.frames / report.sampleRateHz || 1, axisLine: { onZero: false } };

  return drawSvg(heading, WIDTH, HEIGHT, {
    title: [
      text(heading, GRIDS[0].left, 18, 17),
      ...facts.map((words, row) => text(words, GRIDS[0].left, 48 + 22 * row, 13, 'normal')),
      ...GRIDS.map(({ left, top }, i) => text(CAPTIONS[i], left, top - CAPTION_RISE, 13)),
    ],
    legend: [
      {
        data: against ? ['File', 'Source'] : [],
        right: 30,
        top: GRIDS[0].top - CAPTION_RISE,
        icon: 'rect',
        itemHeight: 3,
      },
      { data: ['RMS', 'True peak'], left: 440, top: GRIDS[1].top - CAPTION_RISE, itemHeight: 10 },
    ],
    grid: GRIDS,
    xAxis: [
      { ...seconds, axisLabel: { formatter: '{value} s', showMaxLabel: false } },
      { ...named(speakers), gridIndex: 1 },
      { type: 'value', min: -1, max: 1, interval: 0.5, gridIndex: 2 },
    ],
    yAxis: [levelAxis, { ...levelAxis, gridIndex: 1 }, { ...named(pairs), inverse: true, gridIndex: 2 }],
    series: [
      line('File', timeline, COLOURS[0]),
      ...(sourceTimeline ? [line('Source', sourceTimeline, COLOURS[4])] : []),
      {
        ...inGrid(1),
        name: 'RMS',
        type: 'bar',
        color: COLOURS[0],
        barMaxWidth: 36,
        data: speakers.map(({ rmsDb }) => inRange(rmsDb)),
      },
      {
        ...inGrid(1),
        name: 'True peak',
        type: 'scatter',
        color: COLOURS[1],
        symbol: 'diamond',
        label: { show: true, position: 'top', formatter: ({ value }: { value: number }) => value.toFixed(1) },
        data: speakers.map(({ truePeakDb }) => ((truePeakDb ?? -Infinity) < LOWEST_DB ? null : truePeakDb)),
      },
      {
        ...inGrid(2),
        type: 'bar',
        color: COLOURS[2],
        barMaxWidth: 18,
        data: pairs.map(({ correlation }) => correlation),
      },
    ],
  });
}
