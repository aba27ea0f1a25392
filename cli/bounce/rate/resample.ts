// Sample-rate conversion of a whole recording.

import { createChannels } from '../../../dsp-ts/blocks/context.ts';
import { sanitise } from '../../../dsp-ts/blocks/sanitise.ts';
import type { Progress } from '../../../dsp-ts/offline/progress.ts';
import { CHUNK_FRAMES } from '../../../dsp-ts/offline/recording.ts';
import { ByteFile } from '../../formats/byte-file.ts';
import { type AudioSource, asSource, readSamples } from '../../formats/input/audio-file.ts';
import { ENCODINGS } from '../../formats/wav/samples.ts';
import { FLOATS } from '../../formats/wav/stored-samples.ts';
import type { Job } from '../../job.ts';
import { MOST, withConverter } from './converter.ts';

const FLOAT = ENCODINGS['32f'];

/** The frame that stands for the same time at another rate. */
export const frameAt = (frame: number, fromHz: number, toHz: number): number => Math.round((frame * toHz) / fromHz);

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

const bytesOf = ({ buffer, byteOffset, byteLength }: Float32Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** The converted sound waits in a temporary file, since a bounce may read it several times and in any order. */
export async function resampled(job: Job, input: AudioSource, toHz: number, progress: Progress): Promise<AudioSource> {
  const { channels, sampleRateHz: fromHz } = input;
  const [from, to] = [fromHz, toHz].map((rate) => rate / commonDivisor(fromHz, toHz));
  if (Math.max(from, to) > Math.min(MOST.term, MOST.ratio * Math.min(from, to))) {
    throw new Error(`${fromHz} Hz can't be converted to ${toHz} Hz`);
  }
  const step = Math.min(CHUNK_FRAMES, Math.floor((MOST.samples / channels) * (from / to)));
  const [chunk, interleaved] = [createChannels(channels, step), new Float32Array(channels * step)];
  const store = job.keep(ByteFile.spool());
  let { frames } = input;
  await withConverter(channels, from, to, async (convert) => {
    // The silence past the input's end brings out what the filter still holds.
    for (let start = 0; store.size < frameAt(frames, fromHz, toHz) * channels * FLOAT.bytes; start += step) {
      frames = await input.waitFor(start, start + step);
      input.read(chunk, start);
      sanitise(job.kernels, chunk);
      job.codec.interleave(bytesOf(interleaved), chunk, FLOAT, 1);
      store.append(bytesOf(convert(interleaved)));
      await progress(Math.min(1, start / frames));
    }
  });
  const samples = { channels, encoding: FLOATS, dataOffset: 0, frames: frameAt(frames, fromHz, toHz) };
  return asSource({
    sampleRateHz: toHz,
    frames: samples.frames,
    channels,
    read: (outputs, start) => readSamples(job.codec, store.readAt, samples, outputs, start),
  });
}
