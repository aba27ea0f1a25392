import { extname } from 'node:path';
import { type Analysis, analyse, type Report } from '../analysis/report.ts';
import { printReport } from '../analysis/text.ts';
import { layoutOfFile, layoutOfSource } from '../file-layout.ts';
import { type Job, runJob } from '../job.ts';
import { about } from '../messages.ts';
import { writeWhole } from '../output-file.ts';
import { withProgress } from '../progress.ts';

export interface AnalyzeOptions {
  readonly against?: string;
  readonly layout?: string;
  readonly plot?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

async function analyzeFile(job: Job, path: string, { against, layout, plot, force }: AnalyzeOptions): Promise<Report> {
  const reader = job.open(path);
  const file = { reader, layout: about(path, () => layoutOfFile(reader.contents, layout)) };
  const original = against === undefined ? undefined : job.open(against);
  const source = original && {
    reader: original,
    layout: about(original.path, () => layoutOfSource(original.contents)),
  };
  const measure = (): Promise<Analysis> => withProgress((progress) => analyse(job, file, source, progress));
  if (plot === undefined) return (await measure()).report;

  if (extname(plot).toLowerCase() !== '.svg') throw new Error(`cannot write ${plot}: a plot's name ends in .svg`);
  return writeWhole(plot, { inputs: job.inputs, force }, async (output) => {
    const bundle: typeof import('../analysis/plot.ts') = await import(new URL('plot.js', import.meta.url).href);
    const analysis = await measure();
    output.write(Buffer.from(bundle.plotAnalysis(analysis)));
    return analysis.report;
  });
}

export function analyze(path: string, options: AnalyzeOptions): Promise<void> {
  return runJob(options, (job) => analyzeFile(job, path, options), printReport);
}
