// A bounce's source: one file, or an album's tracks end to end, at the output's sample rate.

import { holds, LAYOUTS } from '../../dsp-ts/layouts.ts';
import { sumOf } from '../../dsp-ts/offline/sums.ts';
import { asSource } from '../formats/input/audio-file.ts';
import type { Job } from '../job.ts';
import type { MappedFile } from '../speakers/mapping.ts';
import { frameAt, resampled } from './rate/resample.ts';

interface Joined extends Pick<MappedFile, 'layout' | 'parts' | 'reader'> {
  /** The first frame of each track. */
  readonly starts: readonly number[];
}

function joined(pieces: readonly Joined[]): Joined {
  if (pieces.length === 1) return pieces[0];
  const layout = LAYOUTS.find((wide) => pieces.every((piece) => holds(wide, piece.layout)));
  if (!layout) throw new Error('no layout has the speakers of all the tracks');
  const lengths = pieces.map(({ reader }) => reader.frames);
  const offsets = lengths.map((_, i) => sumOf(lengths.slice(0, i)));
  const changes = pieces
    .flatMap(({ parts }, i) => parts.map((part) => ({ ...part, start: offsets[i] + part.start })))
    .filter((part, i, all) => part.layout !== all[i - 1]?.layout);
  const read: MappedFile['reader']['read'] = (channels, start) => {
    for (const channel of channels) channel.fill(0);
    for (const [i, piece] of pieces.entries()) {
      const from = Math.max(0, offsets[i] - start);
      const to = Math.min(channels[0].length, offsets[i] + lengths[i] - start);
      if (to <= from) continue;
      const own = piece.layout.speakers.map((speaker) => channels[layout.speakers.indexOf(speaker)].subarray(from, to));
      piece.reader.read(own, start + from - offsets[i]);
    }
  };
  const { path, sampleRateHz } = pieces[0].reader;
  return {
    layout,
    parts: changes.map((part, i) => ({ ...part, end: changes[i + 1]?.start ?? Infinity })),
    reader: asSource({ path, sampleRateHz, frames: sumOf(lengths), channels: layout.speakers.length, read }),
    starts: pieces.flatMap(({ starts }, i) => starts.map((start) => offsets[i] + start)),
  };
}

async function atRate(job: Job, piece: Joined, toHz: number): Promise<Joined> {
  const { layout, parts, reader, starts } = piece;
  if (reader.sampleRateHz === toHz) return piece;
  const moved = (frame: number): number => frameAt(frame, reader.sampleRateHz, toHz);
  return {
    layout,
    parts: parts.map((part) => ({ ...part, start: moved(part.start), end: moved(part.end) })),
    reader: { ...(await job.withProgress((progress) => resampled(job, reader, toHz, progress))), path: reader.path },
    starts: starts.map(moved),
  };
}

/** Neighbours of one rate are converted as one, or the converter would ring at their join. */
export async function joinTracks(job: Job, tracks: readonly Omit<Joined, 'starts'>[], toHz?: number): Promise<Joined> {
  const runs: Joined[][] = [];
  for (const [i, track] of tracks.entries()) {
    if (track.reader.sampleRateHz !== tracks[i - 1]?.reader.sampleRateHz) runs.push([]);
    runs[runs.length - 1].push({ ...track, starts: [0] });
  }
  if (toHz === undefined && runs.length > 1) {
    const [a, b] = runs.map(([{ reader }]) => `${reader.path} is at ${reader.sampleRateHz} Hz`);
    throw new Error(`${a}, and ${b}; --sample-rate gives the album one rate`);
  }
  const pieces: Joined[] = [];
  for (const run of runs) pieces.push(await atRate(job, joined(run), toHz ?? run[0].reader.sampleRateHz));
  return joined(pieces);
}
