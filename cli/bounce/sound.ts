// What the steps of a bounce hand on: sound as a series of chunks, and what was measured on it.

import type { Channels } from '../../dsp-ts/blocks/context.ts';
import type { Layout } from '../../dsp-ts/layouts.ts';
import { withMe } from '../../dsp-ts/offline/engines/stems.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import { DeliveryMeter } from '../../dsp-ts/offline/report/delivery-meter.ts';
import { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import { framesIn, type Span, withRamps } from '../../dsp-ts/offline/span.ts';
import type { Job } from '../job.ts';
import { hasLoudnessGoal, type MasterOptions } from './options.ts';

/** A chunk has at most `CHUNK_FRAMES`. It lasts until the next is asked for, and its reader may overwrite it. */
export type Chunks = AsyncIterable<Channels>;

export interface Measurement {
  /** Of the samples of the mix and any stems, as gains: within the programme's span, and outside it. */
  readonly peak: number;
  readonly outsidePeak: number;
  /** Only for a loudness goal, and only for a spec. */
  readonly loudness?: LoudnessMeter;
  readonly meter?: DeliveryMeter;
}

export interface Sound {
  readonly layout: Layout;
  readonly sampleRateHz: number;
  /** The settings, which give the fold-down's levels. */
  readonly values?: Float64Array;
  /** The programme. Nothing else is measured, or gets a gain for its loudness. */
  readonly span: Span;
  /** True if the dialogue's channels follow the mix's. */
  readonly stems?: boolean;
  /** Its length, if it loops. */
  readonly loopFrames?: number;
  /** All of it, the same each time. */
  chunks(progress: Progress): Chunks;
  readonly measurement?: Measurement;
}

/** Keeps an upmix until its gain is known. It gives back chunks of the same lengths, on which the dither depends. */
export interface Store extends Pick<Sound, 'chunks'> {
  add(chunk: Channels): Promise<void>;
}

export interface Output {
  /** Undefined if none is needed, or if the disk has no room for one. */
  readonly store?: Store;
  /** The mix's channels, and with stems the dialogue's and the M&E's. */
  write(chunk: Channels): Promise<void>;
  end(): Promise<void>;
}

/** With all the channels that are written. */
export const withStems = ({ kernels }: Job, { stems }: Sound, chunks: Chunks): Chunks =>
  stems ? withMe(kernels, chunks) : chunks;

/** Raises the one number in `peak` to the chunk's. */
export function notePeak({ kernels }: Job, peak: Float32Array, chunk: Channels): void {
  for (const channel of chunk) kernels.peak(peak, 0, channel, 0, channel.length);
}

/** Only what the options ask about. The chunks are in the format of `sound`. */
export async function measure(job: Job, sound: Sound, chunks: Chunks, options: MasterOptions): Promise<Measurement> {
  const { layout, sampleRateHz, values, span } = sound;
  // The first measurement also serves the search for the limiter's gain.
  const outlines = options.ceilingDb !== undefined && !sound.measurement;
  const { spec, printed } = options;
  const dialogue = !printed || (spec?.dialogueLufs ?? spec?.dialogueFromPercent) !== undefined;
  const choices = { values, outlines, dialogue, foldDown: spec?.foldDownLufs !== undefined };
  const meter = spec && new DeliveryMeter(job.kernels, sampleRateHz, layout, choices);
  const wantsPlain = !meter && hasLoudnessGoal(options);
  const plain = wantsPlain ? new LoudnessMeter(job.kernels, sampleRateHz, layout, false, outlines) : undefined;
  const [peak, outsidePeak] = [new Float32Array(1), new Float32Array(1)];
  let at = 0;
  for await (const chunk of withStems(job, sound, chunks)) {
    notePeak(job, peak, framesIn(chunk, at, withRamps(span, sampleRateHz)));
    if (at < span.start) notePeak(job, outsidePeak, framesIn(chunk, at, { start: 0, end: span.start }));
    if (span.end < Infinity) notePeak(job, outsidePeak, framesIn(chunk, at, { start: span.end, end: Infinity }));
    (meter ?? plain)?.take(framesIn(chunk.slice(0, layout.speakers.length), at, span));
    at += chunk[0].length;
  }
  (meter ?? plain)?.finish();
  return { peak: peak[0], outsidePeak: outsidePeak[0], loudness: meter?.loudness ?? plain, meter };
}
