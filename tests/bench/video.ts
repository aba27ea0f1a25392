// The time and the memory of a bounce from Matroska to Matroska, by the video's length.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ffmpeg } from '../support/files.ts';
import { argumentsOf } from '../support/video.ts';
import { upstageRun } from './contest.ts';
import { song } from './song.ts';

/** A minute of music and a tiny picture, looped. Its two subtitles are minutes apart. */
export function longVideo(folder, minutes) {
  const [minute, lines, video] = ['minute.mkv', 'lines.srt', 'long.mkv'].map((name) => join(folder, name));
  const picture = argumentsOf('-f lavfi -i testsrc=s=64x36:r=25:d=60 -c:v libx264 -preset ultrafast -c:a ac3');
  ffmpeg(['-i', song(folder, { minutes: 1 }), ...picture, minute]);
  writeFileSync(lines, '1\n00:00:01,000 --> 00:00:02,000\nFirst\n\n2\n00:09:00,000 --> 00:09:01,000\nLast\n');
  ffmpeg(['-stream_loop', `${minutes - 1}`, '-i', minute, '-i', lines, ...argumentsOf('-map 0 -map 1 -c copy'), video]);
  return video;
}

export function videoRows(folder) {
  const rows = [['Minutes', 'CPU time', 'Wall time', 'Largest process']];
  const output = join(folder, 'out.mkv');
  for (const minutes of [10, 120]) {
    const run = upstageRun(folder, ['render', longVideo(folder, minutes)], undefined, output);
    const { seconds, wallSeconds, megabytes } = run();
    rows.push([`${minutes}`, `${seconds.toFixed(1)} s`, `${wallSeconds.toFixed(1)} s`, `${megabytes.toFixed(0)} MB`]);
  }
  return rows;
}
