import { STEREO } from '../../dsp-ts/layouts.ts';
import { valuesInEncoded } from '../encoded-file.ts';
import { type Job, runJob } from '../job.ts';
import { type BounceReport, printBounce, renderFile } from '../render-file.ts';
import type { EncodingName } from '../wav/samples.ts';

export interface DecodeOptions {
  readonly bitDepth: EncodingName;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function decode(input: string, output: string, options: DecodeOptions): Promise<void> {
  const work = async (job: Job): Promise<BounceReport> => {
    const reader = job.open(input);
    const settings = valuesInEncoded(reader);
    return renderFile(job, reader, { ...options, output, layout: STEREO, settings, fixed: true });
  };
  return runJob(options, work, printBounce);
}
