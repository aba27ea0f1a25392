// The order in which an album's files are played.

import { basename } from 'node:path';
import { readComments } from '../formats/containers/comments.ts';
import type { AudioFile } from '../formats/input/audio-file.ts';
import type { Job } from '../job.ts';

/** So that 2 comes before 10, and the same in every locale. */
const NAMES = new Intl.Collator('en', { numeric: true });

/** By their disc and track numbers, if each has a place of its own. Else by their names. */
export async function inTrackOrder<Track extends { readonly file: AudioFile }>(
  job: Job,
  tracks: readonly Track[],
): Promise<Track[]> {
  const places: { track: Track; disc: number; number: number }[] = [];
  for (const track of tracks) {
    const { comments } = await readComments(track.file, false);
    const numberOf = (tag: string): number => Number.parseInt(comments.find(([name]) => name === tag)?.[1] ?? '', 10);
    places.push({ track, disc: numberOf('DISCNUMBER') || 1, number: numberOf('TRACKNUMBER') });
  }
  const numbered = places.filter(({ number }) => !Number.isNaN(number));
  if (new Set(numbered.map(({ disc, number }) => `${disc} ${number}`)).size === tracks.length) {
    return places.sort((a, b) => a.disc - b.disc || a.number - b.number).map(({ track }) => track);
  }
  if (numbered.length > 0) {
    job.warnings.push("the album's track numbers are missing or repeated, so it is played in the order of its names");
  }
  return tracks.toSorted((a, b) => NAMES.compare(basename(a.file.path), basename(b.file.path)));
}
