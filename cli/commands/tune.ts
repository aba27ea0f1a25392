import { stagesOf } from '../../dsp-ts/offline/progress.ts';
import { completeRequest } from '../../dsp-ts/offline/tuner/request.ts';
import { tune as findRoom } from '../../dsp-ts/offline/tuner/tuner.ts';
import { writeSettings } from '../../dsp-ts/settings/state.ts';
import { aboutAsync } from '../errors.ts';
import { type Job, runJob } from '../job.ts';
import { writeWhole } from '../platform/file-system/output-file.ts';
import { withProgress } from '../terminal/progress.ts';
import { measureProfile, monoIn, openStereo } from '../tuning/inputs.ts';
import { missesIn, printTuning, reportOf, type TuningReport } from '../tuning/report.ts';
import { readRequest, type TargetOptions } from '../tuning/requests.ts';

export interface TuneOptions extends TargetOptions {
  readonly output: string;
  readonly like?: string;
  readonly track?: readonly number[];
  readonly cleanSide?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

interface Report extends TuningReport {
  readonly input: string;
  readonly reference?: string;
  readonly output: string;
}

async function tuneFile(job: Job, input: string, options: TuneOptions): Promise<Report> {
  const { output, like, force } = options;
  const asked = readRequest(options);
  const reader = await job.open(input, { tracks: options.track });
  const stereo = like === undefined ? undefined : await openStereo(job, like);
  const file = job.createFile(output, force);
  return withProgress(async (progress) => {
    const [checking, profiling, tuning] = stagesOf(
      progress,
      reader.frames / 10,
      stereo?.frames ?? 0,
      2 * reader.frames + 1,
    );
    const mono = await monoIn(job, reader, checking);
    const reference = stereo && (await measureProfile(job, stereo, options, profiling));
    if (stereo && !reference) throw new Error(`${like}: it is silent, so there is nothing to match`);
    const request = completeRequest(asked, reference);
    const result = await aboutAsync(input, () => findRoom(job.kernels, mono, request, tuning));
    const report = reportOf(request, result, reference);
    await writeWhole(file, writeSettings(report.parameters));
    job.warnings.push(...missesIn(report));
    return { input, reference: like, output, ...report };
  });
}

function print(report: Report): void {
  const { input, reference, output, orientation } = report;
  console.log(`${output}: a mono room for ${input}${reference === undefined ? '' : `, like ${reference}`}\n`);
  printTuning(report);
  if (reference !== undefined && !orientation) {
    console.log('No reflection stands out in the reference, so it sets no delay, and only its balance sets the sides.');
  }
}

export function tune(input: string, options: TuneOptions): Promise<void> {
  return runJob(options, (job) => tuneFile(job, input, options), print);
}
