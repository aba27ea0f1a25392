import { findLayout } from '../../dsp-ts/layouts.ts';
import { runJob } from '../job.ts';
import { printBounce, renderFile } from '../render-file.ts';
import { resolveSettings } from '../settings.ts';
import { readNumber } from '../typed-numbers.ts';
import type { EncodingName } from '../wav/samples.ts';

export interface RenderOptions {
  readonly layout: string;
  readonly preset: string;
  readonly set?: readonly string[];
  readonly bitDepth: EncodingName;
  readonly matchLoudness?: boolean;
  readonly loudness?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Nearer to the gate at −70 LUFS, too little of a programme would count. */
const LOUDNESS = { min: -60, max: 0, unit: 'LUFS' };

export function render(input: string, output: string, options: RenderOptions): Promise<void> {
  const { bitDepth, force } = options;
  const layout = findLayout(options.layout);
  const settings = resolveSettings(options.preset, options.set ?? []);
  const given = options.loudness === undefined ? undefined : readNumber('--loudness', LOUDNESS, options.loudness);
  const order = {
    output,
    layout,
    settings,
    bitDepth,
    force,
    loudness: options.matchLoudness ? 'input' : given,
  } as const;
  return runJob(options, async (job) => renderFile(job, job.open(input), order), printBounce);
}
