// What the steps of a bounce hand on: sound as a series of chunks, and what was measured on it.

import type { Channels } from '../../dsp-ts/blocks/context.ts';
import type { Layout } from '../../dsp-ts/layouts.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import { DeliveryMeter } from '../../dsp-ts/offline/report/delivery-meter.ts';
import { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import type { Job } from '../job.ts';
import { hasLoudnessGoal, type MasterOptions } from './options.ts';

/** A chunk has at most `CHUNK_FRAMES`. It lasts until the next is asked for, and its reader may overwrite it. */
export type Chunks = AsyncIterable<Channels>;

export interface Measurement {
  /** Of the samples, as a gain. */
  readonly peak: number;
  /** Only for a loudness goal, and only for a spec. */
  readonly loudness?: LoudnessMeter;
  readonly meter?: DeliveryMeter;
}

export interface Sound {
  readonly layout: Layout;
  readonly sampleRateHz: number;
  /** The settings, which give the fold-down's levels. */
  readonly values?: Float64Array;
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
  write(chunk: Channels, gain: number): Promise<void>;
  end(): Promise<void>;
}

/** Views of some frames. A whole chunk, as nearly all are, needs none. */
export function viewsOf(channels: Channels, from: number, to: number): Channels {
  return from === 0 && to >= channels[0].length ? channels : channels.map((channel) => channel.subarray(from, to));
}

/** Raises the one number in `peak` to the chunk's. */
export function notePeak({ kernels }: Job, peak: Float32Array, chunk: Channels): void {
  for (const channel of chunk) kernels.peak(peak, 0, channel, 0, channel.length);
}

/** Only what the options ask about. The chunks are in the format of `sound`. */
export async function measure(job: Job, sound: Sound, chunks: Chunks, options: MasterOptions): Promise<Measurement> {
  const { layout, sampleRateHz, values } = sound;
  const meter = options.spec && new DeliveryMeter(job.kernels, sampleRateHz, layout, values);
  const plain = !meter && hasLoudnessGoal(options) ? new LoudnessMeter(job.kernels, sampleRateHz, layout) : undefined;
  const peak = new Float32Array(1);
  for await (const chunk of chunks) {
    notePeak(job, peak, chunk);
    (meter ?? plain)?.take(chunk);
  }
  (meter ?? plain)?.finish();
  return { peak: peak[0], loudness: meter?.loudness ?? plain, meter };
}
