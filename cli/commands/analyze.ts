import { extname } from 'node:path';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { type Analysis, analyse, type Report, type Subject } from '../analysis/report.ts';
import { printReport } from '../analysis/text.ts';
import { about } from '../errors.ts';
import type { AudioFile } from '../input/audio-file.ts';
import { type Job, runJob } from '../job.ts';
import { inLayout, layoutOfFile, layoutOfSource } from '../speakers/file-layout.ts';
import type { FileLayout } from '../speakers/identify.ts';
import { withProgress } from '../terminal/progress.ts';

export interface AnalyzeOptions {
  readonly against?: string;
  readonly layout?: string;
  readonly source?: string;
  readonly plot?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

async function openSubject(job: Job, path: string, identify: (file: AudioFile) => FileLayout): Promise<Subject> {
  const file = await job.open(path);
  const found = about(path, () => identify(file));
  if (found.doubt) job.warnings.push(`${path}: ${found.doubt}`);
  return { reader: inLayout(file, found), layout: found.layout };
}

async function analyzeFile(job: Job, path: string, options: AnalyzeOptions): Promise<Report> {
  const { against, layout, plot, force } = options;
  const file = await openSubject(job, path, (opened) => layoutOfFile(opened, layout));
  const declared = options.source === undefined ? undefined : findLayout(options.source);
  const source =
    against === undefined
      ? undefined
      : await openSubject(job, against, (opened) => layoutOfSource(opened, { source: declared }));
  const measure = (): Promise<Analysis> => withProgress((progress) => analyse(job, file, source, progress));
  if (plot === undefined) return (await measure()).report;

  if (extname(plot).toLowerCase() !== '.svg') throw new Error(`cannot write ${plot}: a plot's name ends in .svg`);
  return job.write([plot], force, async ([output]) => {
    const bundle: typeof import('../analysis/plot.ts') = await import(new URL('plot.js', import.meta.url).href);
    const analysis = await measure();
    await output.write(Buffer.from(bundle.plotAnalysis(analysis)));
    return analysis.report;
  });
}

export function analyze(path: string, options: AnalyzeOptions): Promise<void> {
  return runJob(options, (job) => analyzeFile(job, path, options), printReport);
}
