import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { ffmpeg } from '../support/files.ts';
import { RATE } from '../support/signals.ts';

const SONG_MINUTES = 5;

/** A 24-bit file of the scored tracks, one after the other. Past five minutes, it repeats them. */
export function song(folder, { minutes = SONG_MINUTES, rate = RATE, channels = 2, extension = 'wav' } = {}) {
  const path = join(folder, `song-${minutes}-${rate}-${channels}.${extension}`);
  if (existsSync(path)) return path;
  const tracks = SCORED_TRACKS.flatMap((track) => ['-i', trackPath(track)]);
  const source =
    minutes > SONG_MINUTES
      ? ['-stream_loop', '-1', '-i', song(folder)]
      : [...tracks, '-filter_complex', `concat=n=${SCORED_TRACKS.length}:v=0:a=1`];
  const codec = extension === 'wav' ? ['-c:a', 'pcm_s24le'] : [];
  ffmpeg([...source, '-t', String(60 * minutes), '-ar', String(rate), '-ac', String(channels), ...codec, path]);
  return path;
}
