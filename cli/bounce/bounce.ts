import { repairs } from '../../dsp-ts/offline/plan/plan.ts';
import { stagesOf } from '../../dsp-ts/offline/progress.ts';
import type { Job } from '../job.ts';
import { type Analysis, analyse } from './analyse.ts';
import { master } from './master.ts';
import { masteringReport } from './mastering-report.ts';
import { open, type Programme, type Track } from './open.ts';
import { type BounceOptions, needsWholeUpmix } from './options.ts';
import type { MasteringReport } from './public-types.ts';
import { render } from './render.ts';
import type { Output } from './sound.ts';
import { unusedSettings } from './unused-settings.ts';
import { type Written, write } from './write.ts';

export interface Bounced<Each extends Track, Out extends Output> extends Written {
  readonly programme: Programme<Each>;
  readonly analysis: Analysis;
  readonly output: Out;
  readonly headroomGainDb: number;
  readonly mastering: MasteringReport;
}

/** One file, an album's tracks or the API's buffers, from input to output. */
export async function bounce<Each extends Track, Out extends Output>(
  job: Job,
  tracks: readonly Each[],
  options: BounceOptions,
  prepareOutput: (programme: Programme<Each>) => Promise<Out>,
): Promise<Bounced<Each, Out>> {
  const programme = await open(job, tracks, options);
  // Whatever is wrong with the output shows before the long work.
  const output = await prepareOutput(programme);
  return job.withProgress(async (progress) => {
    const waits = needsWholeUpmix(options);
    const costs = [
      repairs(options.settings) ? 2 : 0.2,
      waits ? 6 : 0,
      waits && options.ceilingDb !== undefined ? 4 : 0,
      1,
    ];
    const [analysing, rendering, mastering, writing] = stagesOf(progress, ...costs);

    const analysis = await analyse(job, programme, options, analysing);
    job.warnings.push(...unusedSettings(programme.plan, analysis, options));
    const upmix = await render(job, programme, analysis, options, output.store, rendering);
    const gains = await master(job, upmix, { ...options, loudness: analysis.targetLufs }, mastering);
    const written = await write(job, upmix, gains, options, output, writing);

    const report = masteringReport(job, gains, written.limiterWork, options, upmix.sampleRateHz);
    return { ...written, programme, analysis, output, headroomGainDb: gains.headroomGainDb, mastering: report };
  }, programme.source.frames < Infinity);
}
