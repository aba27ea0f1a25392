import type { LimiterWork } from '../../dsp-ts/offline/limiting.ts';
import { loudnessFigures, rounded } from '../../dsp-ts/offline/report/figures.ts';
import { verdictOn } from '../../dsp-ts/offline/specs/verdict.ts';
import { printVerdict } from '../analysis/verdict-text.ts';
import type { Job } from '../job.ts';
import { figure } from '../terminal/figures.ts';
import { type Gains, unmeasuredGainDb } from './master.ts';
import type { MasterOptions } from './options.ts';
import type { LimiterReport, MasteringReport } from './public-types.ts';

const NO_WORK: LimiterWork = { maxReductionDb: 0, activeShare: 0, foldDownNullDb: -Infinity, foldDownGainDb: 0 };

function limiterReport(ceilingDb: number, work = NO_WORK): LimiterReport {
  return {
    ceilingDb: rounded(ceilingDb),
    maxReductionDb: rounded(work.maxReductionDb),
    activePercent: Math.ceil(10000 * work.activeShare) / 100,
    foldDownNullDb: rounded(work.foldDownNullDb, 1),
    foldDownGainDb: rounded(work.foldDownGainDb),
  };
}

/** It also warns if the wanted loudness was not reached. */
export function masteringReport(
  { warnings }: Job,
  gains: Gains,
  work: LimiterWork | undefined,
  { ceilingDb, spec }: MasterOptions,
  sampleRateHz: number,
): MasteringReport {
  const { aim, measurement, gainDb, headroomGainDb } = gains;
  const lufs = (aim && measurement?.loudness?.lufsOf(aim.anchor, unmeasuredGainDb(gains))) ?? Number.NaN;
  if (aim && headroomGainDb < 0) warnings.push(`that leaves it ${-headroomGainDb} LU below the wanted loudness`);
  if (aim && work && aim.lufs - lufs > 0.1) {
    warnings.push(`under that ceiling it stays ${rounded(aim.lufs - lufs, 1)} LU below the wanted loudness`);
  }
  const figures =
    measurement?.meter && loudnessFigures(measurement.meter, spec, unmeasuredGainDb(gains) + headroomGainDb);
  const loudness = { lufs: rounded(lufs + headroomGainDb), gainDb: rounded(gainDb + headroomGainDb) };
  return {
    ...(aim && { loudness: aim.anchor !== 'programme' ? { ...loudness, dialogue: true } : loudness }),
    ...(ceilingDb !== undefined && { limiter: limiterReport(ceilingDb, work) }),
    ...(spec && figures && { spec: verdictOn({ ...figures, sampleRateHz }, spec) }),
  };
}

function workText({ maxReductionDb, activePercent, foldDownNullDb, foldDownGainDb }: LimiterReport): string {
  if (activePercent === 0) return 'never reached, so no sample was changed';
  const work = `up to ${figure(maxReductionDb, 2)} dB off, in ${figure(activePercent, 2)} % of the time`;
  if (foldDownNullDb === null) return work;
  return `${work}; the fold-down changes by ${figure(foldDownGainDb, 2)} dB and nulls to ${figure(foldDownNullDb)} dB`;
}

export function printMastering({ limiter, spec }: MasteringReport): void {
  if (limiter) console.log(`limiter at ${figure(limiter.ceilingDb)} dBTP: ${workText(limiter)}`);
  if (spec) printVerdict(spec);
}
