// The last step of a bounce: the limiter, the gains and any dither are applied, on the way to the output.

import { dbFromGain, gainFromDb } from '../../dsp-ts/blocks/units.ts';
import { times } from '../../dsp-ts/formulas/arithmetic.ts';
import { Dither } from '../../dsp-ts/offline/dither.ts';
import type { LimiterWork } from '../../dsp-ts/offline/limiting.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import { ENCODINGS, isDithered, stepOf } from '../formats/wav/samples.ts';
import type { Job } from '../job.ts';
import { createLimiter, type Gains, peakAfter, through, unmeasuredGainDb } from './master.ts';
import type { MasterOptions } from './options.ts';
import { notePeak, type Output, type Sound } from './sound.ts';

export interface Written {
  readonly frames: number;
  /** After all gain, and before any clipping. */
  readonly peakDb: number;
  readonly limiterWork?: LimiterWork;
}

export async function write(
  job: Job,
  sound: Sound,
  gains: Gains,
  { bitDepth = '32f', allowClipping }: MasterOptions,
  output: Output,
  progress: Progress,
): Promise<Written> {
  const encoding = ENCODINGS[bitDepth];
  const limiter = createLimiter(job, sound, gains);
  const dither = isDithered(encoding) ? new Dither(stepOf(encoding)) : undefined;
  const gainDb = unmeasuredGainDb(gains) + gains.headroomGainDb;
  const gain = gainFromDb(gainDb);
  const peak = new Float32Array(1);
  let frames = 0;
  for await (const chunk of through(limiter, sound.chunks(progress))) {
    notePeak(job, peak, chunk);
    if (dither && gain !== 1) for (const channel of chunk) times.run(job.kernels, channel, channel, gain);
    dither?.addTo(chunk);
    await output.write(chunk, dither ? 1 : gain);
    frames += chunk[0].length;
  }
  await output.end();

  const peakDb = dbFromGain(peakAfter(peak[0], gainDb));
  if (gains.headroomGainDb !== 0) {
    job.warnings.push(
      `a gain of ${gains.headroomGainDb.toFixed(2)} dB keeps the output from clipping; --bit-depth 32f or --allow-clipping keeps its level`,
    );
  } else if (allowClipping && !encoding.float && peakDb > 0) {
    job.warnings.push(`the output clipped: its peak was +${peakDb.toFixed(2)} dBFS`);
  }
  return { frames, peakDb, limiterWork: limiter?.work };
}
