import { STEREO } from '../../dsp-ts/layouts.ts';
import type { BounceOptions } from '../bounce/options.ts';
import { type BounceReport, printBounce, type Skipped } from '../bounce/report.ts';
import { bounceToFiles } from '../bounce/to-files.ts';
import { type Job, runJob } from '../job.ts';
import { valuesInEncoded } from '../presets/encoded-file.ts';

export interface DecodeOptions extends Pick<BounceOptions, 'bitDepth' | 'allowClipping' | 'metadata' | 'force'> {
  readonly json?: boolean;
}

export function decode(input: string, output: string, options: DecodeOptions): Promise<void> {
  const work = async (job: Job): Promise<BounceReport | Skipped> => {
    const file = await job.open(input);
    const settings = valuesInEncoded(file);
    return (await bounceToFiles(job, [{ input: file, output }], { ...options, layout: STEREO, settings }))[0];
  };
  return runJob(options, work, printBounce);
}
