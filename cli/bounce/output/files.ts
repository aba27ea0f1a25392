// The files that a bounce is written to. Each takes its own channels and its own track's frames.

import { framesIn, type Span } from '../../../dsp-ts/offline/span.ts';
import { sumOf } from '../../../dsp-ts/offline/sums.ts';
import { encodedFile } from '../../formats/containers/encoded-file.ts';
import { dataBytes, wavHeader } from '../../formats/wav/header.ts';
import { WavWriter } from '../../formats/wav/writer.ts';
import type { Job } from '../../job.ts';
import type { Programme, Track } from '../open.ts';
import { type BounceOptions, type Destination, needsWholeUpmix } from '../options.ts';
import type { Output } from '../sound.ts';
import { findRoom } from './room.ts';
import { mixAndStems } from './stems.ts';
import { type TrackFiles, trackFilesOf } from './track-files.ts';

export interface FileOutput extends Output {
  /** For each of the programme's tracks: its mix, and then any stems. Empty for one that is finished already. */
  readonly tracks: readonly (readonly TrackFiles[])[];
}

interface Cut extends Span {
  /** Its channels in a chunk. */
  readonly channels: readonly number[];
  readonly writer: WavWriter;
}

/** A file is ended with its track, so an album has only one track's open at a time. */
export function outputOf(cuts: readonly Cut[]): Output {
  let position = 0;
  return {
    async write(chunk) {
      const next = position + chunk[0].length;
      for (const cut of cuts.filter(({ start, end }) => start <= next && end >= position)) {
        const own = framesIn(
          cut.channels.map((channel) => chunk[channel]),
          position,
          cut,
        );
        if (own[0].length > 0) await cut.writer.write(own);
        if (cut.end <= next) await cut.writer.end();
      }
      position = next;
    },
    async end() {
      for (const { writer } of cuts) await writer.end();
    },
  };
}

/** Throws if a file can't be created, if its format can't hold the sound, or if its disk is too full. */
export async function prepareFiles(
  job: Job,
  { tracks, plan, source, tailFrames, channels }: Programme<Track & Destination>,
  options: BounceOptions,
): Promise<FileOutput> {
  const format = { layout: plan.written, sampleRateHz: source.sampleRateHz };
  const planned: TrackFiles[][] = [];
  const cuts: Cut[] = [];
  let [leastBytes, mostBytes] = [0, 0];
  for (const { file, output, fingerprint, finished, start, frames } of tracks) {
    const own: TrackFiles[] = [];
    for (const [i, its] of finished ? [] : mixAndStems({ ...options, output, fingerprint }).entries()) {
      const { wavs, encoding } = own[own.push(await trackFilesOf(file, its, format, frames)) - 1];
      for (const { path, shape, channels: picked } of wavs) {
        const target = encoding
          ? await encodedFile(job, job.createDraft(path, options.force), encoding)
          : job.createFile(path, options.force);
        const shifted = picked.map((channel) => i * plan.written.speakers.length + channel);
        cuts.push({ channels: shifted, start, end: start + frames, writer: new WavWriter(target, shape, job.codec) });
      }
      const bytes = sumOf(wavs.map(({ shape }) => wavHeader(shape).length + dataBytes(shape)));
      leastBytes += encoding ? 0 : bytes;
      mostBytes += bytes + (encoding && file.containerTrack ? (file.stored?.size ?? 0) : 0);
    }
    planned.push(own);
  }
  const floats = needsWholeUpmix(options) ? { channels, frames: source.frames + tailFrames } : undefined;
  const store = await findRoom(job, { path: planned.flat()[0].wavs[0].path, leastBytes, mostBytes, floats });
  return { ...outputOf(cuts), store, tracks: planned };
}
