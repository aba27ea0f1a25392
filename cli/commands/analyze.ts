import { extname } from 'node:path';
import { findLayout } from '../../dsp-ts/layouts.ts';
import type { Spec } from '../../dsp-ts/offline/specs/spec.ts';
import { verdictOn } from '../../dsp-ts/offline/specs/verdict.ts';
import { DEFAULT_PRESET } from '../../dsp-ts/settings/presets.ts';
import { findSpec } from '../analysis/find-spec.ts';
import { findProgramme } from '../analysis/programme-span.ts';
import { analyseFile, type FileAnalysis, type Report } from '../analysis/report.ts';
import { printReport } from '../analysis/text.ts';
import { SPEC_FAILED } from '../analysis/verdict-text.ts';
import { hintsOf } from '../formats/input/audio-file.ts';
import { type Job, runJob } from '../job.ts';
import { writeWhole } from '../platform/file-system/output-file.ts';
import { meansAuto, resolveSettings } from '../presets/settings.ts';
import { mapFile, mapSource } from '../speakers/file-layout.ts';
import { withProgress } from '../terminal/progress.ts';

export interface AnalyzeOptions {
  readonly against?: string;
  readonly preset?: string;
  readonly set?: readonly string[];
  readonly layout?: string;
  readonly source?: string;
  readonly track?: readonly number[];
  readonly againstTrack?: readonly number[];
  readonly spec?: string;
  readonly programme?: string;
  readonly plot?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

async function analyzeFile(job: Job, path: string, options: AnalyzeOptions, spec?: Spec): Promise<Report> {
  const { against, layout, plot, force, set } = options;
  const preset = meansAuto(options.preset ?? '') ? undefined : options.preset;
  const values = (preset ?? set) === undefined ? undefined : resolveSettings(preset ?? DEFAULT_PRESET, set ?? []);
  const opened = await job.open(path, { tracks: options.track });
  const mapped = await mapFile(job, opened, layout);
  const file = {
    ...mapped,
    values,
    spec,
    hints: hintsOf([opened]),
    times: await findProgramme(job, opened, mapped.reader, options.programme),
  };
  const declared = options.source === undefined ? undefined : findLayout(options.source);
  const source =
    against === undefined
      ? undefined
      : await mapSource(job, await job.open(against, { tracks: options.againstTrack }), { source: declared });
  const measure = (): Promise<FileAnalysis> => withProgress((progress) => analyseFile(job, file, source, progress));
  if (plot === undefined) return (await measure()).report;

  if (extname(plot).toLowerCase() !== '.svg') throw new Error(`cannot write ${plot}: a plot's name ends in .svg`);
  const output = job.createDraft(plot, force);
  const bundle: typeof import('../analysis/plot.ts') = await import(new URL('plot.js', import.meta.url).href);
  const analysis = await measure();
  await writeWhole(output, bundle.plotAnalysis(analysis));
  return analysis.report;
}

export function analyze(path: string, options: AnalyzeOptions): Promise<void> {
  const spec = options.spec === undefined ? undefined : findSpec(options.spec);
  const work = async (job: Job): Promise<Report> => {
    const report = await analyzeFile(job, path, options, spec);
    if (!spec) return report;
    const verdict = verdictOn(report, spec);
    if (!verdict.pass) process.exitCode = SPEC_FAILED;
    return { ...report, spec: verdict };
  };
  return runJob(options, work, printReport);
}
