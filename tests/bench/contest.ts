// CPU time and memory of whole processes, Upstage's beside FFmpeg's.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../bundle/project.ts';
import { SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { ffmpeg } from '../support/files.ts';

const SECONDS = 300;
const RUNS = 5;

export const CONTEST_COLUMNS = ['Upstage', 'surround', 'Times as fast', 'Memory ratio'];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function writeSong(folder) {
  const song = join(folder, 'song.wav');
  const tracks = SCORED_TRACKS.flatMap((track) => ['-i', trackPath(track)]);
  const joined = `concat=n=${SCORED_TRACKS.length}:v=0:a=1`;
  ffmpeg([...tracks, '-filter_complex', joined, '-t', String(SECONDS), '-ar', '48000', '-c:a', 'pcm_s24le', song]);
  return song;
}

/** The command is given its output file as a last argument. */
function measure(folder, command) {
  const [report, output] = [join(folder, 'time.txt'), join(folder, 'out.wav')];
  rmSync(output, { force: true });
  execFileSync('time', ['-f', '%U %S %M', '-o', report, ...command, output], { stdio: 'pipe' });
  const [user, system, kilobytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds: user + system, megabytes: kilobytes / 1024 };
}

/** The cells of `CONTEST_COLUMNS`. */
export function contest(folder, args, peerInput, peerLayout, runCount = RUNS) {
  const commands = [
    [process.execPath, COMMAND, ...args],
    [
      'ffmpeg',
      '-v',
      'error',
      '-nostdin',
      '-i',
      peerInput,
      '-af',
      `surround=chl_out=${peerLayout}`,
      '-c:a',
      'pcm_s24le',
    ],
  ];
  // The two take turns, so that a busy spell hits both.
  const runs = Array.from({ length: runCount }, () => commands.map((command) => measure(folder, command)));
  const [ours, peer] = [0, 1].map((side) => ({
    seconds: median(runs.map((run) => run[side].seconds)),
    megabytes: median(runs.map((run) => run[side].megabytes)),
  }));
  const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
  return [
    cost(ours),
    cost(peer),
    (peer.seconds / ours.seconds).toFixed(1),
    (ours.megabytes / peer.megabytes).toFixed(2),
  ];
}
