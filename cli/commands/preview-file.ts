// Reads a file for the preview's page as a bounce reads it, so the browser gets plain samples on known speakers.

import { setImmediate } from 'node:timers/promises';
import { chunksOf } from '../../dsp-ts/offline/recording.ts';
import type { Description } from '../../ui-webview/preview/launch.ts';
import { type AudioFile, hintsOf } from '../formats/input/audio-file.ts';
import { secondsText } from '../formats/input/timeline.ts';
import { wavHeader } from '../formats/wav/header.ts';
import { ENCODINGS } from '../formats/wav/samples.ts';
import { Job } from '../job.ts';
import { type Declared, mapSource } from '../speakers/file-layout.ts';

/** 1 GB of floats. The browser holds them all, and twice while it loads. */
const MOST_SAMPLES = 2 ** 28;

/** Gives the answer that ui-webview/preview/launch.ts describes. It stops early once `left` is true. */
export async function readForPage(
  openIn: (job: Job) => Promise<AudioFile>,
  left: () => boolean,
  declared?: Declared,
): Promise<Buffer> {
  const { parts, ...description } = await new Job().run(async (job) => {
    const file = await openIn(job);
    const { layout, reader } = await mapSource(job, file, declared);
    const { sampleRateHz, channels } = reader;
    // The browser converts the sound to the device's rate, which may be higher.
    const frames = Math.min(reader.frames, Math.floor((MOST_SAMPLES / channels) * Math.min(sampleRateHz / 48000, 1)));
    if (frames === 0) throw new Error(`${file.path}: it holds no sound`);
    if (frames < reader.frames) job.warnings.push(`the preview plays the first ${secondsText(frames, sampleRateHz)}`);
    const encoding = ENCODINGS['32f'];
    const parts = [wavHeader({ layout, sampleRateHz, encoding, frames, plain: true })];
    for await (const chunk of chunksOf({ ...reader, frames }, () => setImmediate())) {
      if (left()) break;
      parts.push(Buffer.alloc(channels * chunk[0].length * encoding.bytes));
      job.codec.interleave(parts[parts.length - 1], chunk, encoding);
    }
    return { parts, layout: layout.name, hints: hintsOf([file]) };
  });
  return Buffer.concat([Buffer.from(`${JSON.stringify(description satisfies Description)}\n`), ...parts]);
}
