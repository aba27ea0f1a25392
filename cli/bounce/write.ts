// The last step of a bounce: the limiter, the gains and any dither are applied, on the way to the output.

import { dbFromGain, gainFromDb } from '../../dsp-ts/blocks/units.ts';
import { Dither } from '../../dsp-ts/offline/dither.ts';
import type { LimiterWork } from '../../dsp-ts/offline/limiting.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import { ENCODINGS, isDithered, stepOf } from '../formats/wav/samples.ts';
import type { Job } from '../job.ts';
import { type Gains, limited, unmeasuredGainDb, withGain } from './master.ts';
import type { MasterOptions } from './options.ts';
import { notePeak, type Output, type Sound, withStems } from './sound.ts';

export interface Written {
  readonly frames: number;
  /** Of the mix, after all gain, and before any clipping. */
  readonly peakDb: number;
  readonly limiterWork?: LimiterWork;
}

export async function write(
  job: Job,
  sound: Sound,
  gains: Gains,
  { bitDepth = '32f', allowClipping, headphones }: MasterOptions,
  output: Output,
  progress: Progress,
): Promise<Written> {
  const encoding = ENCODINGS[bitDepth];
  const { chunks, limiter } = limited(job, sound, gains, progress);
  const [inside, outside] = [unmeasuredGainDb(gains) + gains.headroomGainDb, gains.outsideGainDb].map(gainFromDb);
  // Headroom without dither may be exact to the last bit, so the gain is rounded as it was when that was worked out.
  const gain = isDithered(encoding) ? inside : Math.fround(inside);
  // The stems have a dither of their own, so that the mix is the same with them as without.
  const [ofMix, ofStems] = isDithered(encoding) ? [0, 1].map(() => new Dither(stepOf(encoding))) : [];
  const peak = new Float32Array(1);
  let frames = 0;
  for await (const chunk of withGain(job, sound, withStems(job, sound, chunks), gain, outside)) {
    const mix = chunk.slice(0, sound.layout.speakers.length);
    notePeak(job, peak, mix);
    ofMix?.addTo(mix);
    ofStems?.addTo(chunk.slice(mix.length));
    await output.write(chunk);
    frames += chunk[0].length;
  }
  await output.end();

  const peakDb = dbFromGain(peak[0]);
  if (gains.outsideGainDb !== 0) {
    job.warnings.push(`outside the programme, a gain of ${gains.outsideGainDb.toFixed(2)} dB keeps it from clipping`);
  }
  if (gains.headroomGainDb !== 0 && !headphones) {
    job.warnings.push(
      `a gain of ${gains.headroomGainDb.toFixed(2)} dB keeps the output from clipping; --bit-depth 32f or --allow-clipping keeps its level`,
    );
  } else if (allowClipping && !encoding.float && peakDb > 0) {
    job.warnings.push(`the output clipped: its peak was +${peakDb.toFixed(2)} dBFS`);
  } else if (encoding.float && peakDb > 0) {
    const way = 'a limited true peak, a lower output-gain or integers would keep it from clipping when it is played';
    job.warnings.push(`the output passes full scale, with a peak of +${peakDb.toFixed(2)} dBFS; ${way}`);
  }
  return { frames, peakDb, limiterWork: limiter?.work };
}
