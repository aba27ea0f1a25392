import { STEREO } from '../../dsp-ts/layouts.ts';
import { type Order, renderFile } from '../bounce/render-file.ts';
import { type BounceReport, printBounce } from '../bounce/report.ts';
import { type Job, runJob } from '../job.ts';
import { valuesInEncoded } from '../presets/encoded-file.ts';

export interface DecodeOptions extends Pick<Order, 'bitDepth' | 'allowClipping' | 'metadata' | 'force'> {
  readonly json?: boolean;
}

export function decode(input: string, output: string, options: DecodeOptions): Promise<void> {
  const work = async (job: Job): Promise<BounceReport> => {
    const file = await job.open(input);
    return renderFile(job, file, { ...options, output, layout: STEREO, settings: valuesInEncoded(file) });
  };
  return runJob(options, work, printBounce);
}
