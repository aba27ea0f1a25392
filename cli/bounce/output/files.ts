// The files that a bounce is written to. Each takes its own channels and its own track's frames.

import { sumOf } from '../../../dsp-ts/offline/sums.ts';
import { encodedFile } from '../../formats/containers/encoded-file.ts';
import { dataBytes, wavHeader } from '../../formats/wav/header.ts';
import { WavWriter } from '../../formats/wav/writer.ts';
import type { Job } from '../../job.ts';
import type { Programme, Track } from '../open.ts';
import { type BounceOptions, type Destination, needsWholeUpmix } from '../options.ts';
import { type Output, viewsOf } from '../sound.ts';
import { findRoom } from './room.ts';
import { type TrackFiles, trackFilesOf } from './track-files.ts';
import type { WavFile } from './wav-files.ts';

export interface FileOutput extends Output {
  /** For each of the programme's tracks. Undefined for one that is finished already. */
  readonly tracks: readonly (TrackFiles | undefined)[];
}

interface Cut {
  readonly wav: WavFile;
  readonly writer: WavWriter;
  /** Its first frame in the programme. */
  readonly start: number;
}

/** A file is ended with its track, so an album has only one track's open at a time. */
export function outputOf(cuts: readonly Cut[]): Output {
  let position = 0;
  return {
    async write(chunk, gain) {
      for (const { wav, writer, start } of cuts) {
        const [from, to] = [Math.max(0, start - position), start + wav.shape.frames - position];
        if (to < 0 || from > chunk[0].length) continue;
        const own = viewsOf(
          wav.channels.map((channel) => chunk[channel]),
          from,
          to,
        );
        if (own[0].length > 0) await writer.write(own, gain);
        if (to <= chunk[0].length) await writer.end();
      }
      position += chunk[0].length;
    },
    async end() {
      for (const { writer } of cuts) await writer.end();
    },
  };
}

/** Throws if a file can't be created, if its format can't hold the sound, or if its disk is too full. */
export async function prepareFiles(
  job: Job,
  { tracks, plan, source, tailFrames }: Programme<Track & Destination>,
  options: BounceOptions,
): Promise<FileOutput> {
  const format = { layout: plan.written, sampleRateHz: source.sampleRateHz };
  const planned: (TrackFiles | undefined)[] = [];
  const cuts: Cut[] = [];
  let [leastBytes, mostBytes] = [0, 0];
  for (const { file, output, fingerprint, finished, start, frames } of tracks) {
    const own = finished ? undefined : await trackFilesOf(file, { ...options, output, fingerprint }, format, frames);
    planned.push(own);
    if (!own) continue;
    const { wavs, encoding } = own;
    for (const wav of wavs) {
      const target = encoding
        ? await encodedFile(job, job.createDraft(wav.path, options.force), encoding)
        : job.createFile(wav.path, options.force);
      cuts.push({ wav, start, writer: new WavWriter(target, wav.shape, job.codec) });
    }
    const bytes = sumOf(wavs.map(({ shape }) => wavHeader(shape).length + dataBytes(shape)));
    leastBytes += encoding ? 0 : bytes;
    mostBytes += bytes + (encoding && file.containerTrack ? (file.stored?.size ?? 0) : 0);
  }
  const upmix = { channels: plan.written.speakers.length, frames: source.frames + tailFrames };
  const floats = needsWholeUpmix(options) ? upmix : undefined;
  const store = await findRoom(job, { path: cuts[0].wav.path, leastBytes, mostBytes, floats });
  return { ...outputOf(cuts), store, tracks: planned };
}
