// CPU time and memory of whole processes, Upstage's beside FFmpeg's.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../bundle/project.ts';
import { SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { ffmpeg } from '../support/files.ts';

const SECONDS = 300;
const RUNS = 5;

/** FFmpeg's filter stops at 7.1. */
const CONTESTS = [
  { layout: '5.1', peerLayout: '5.1' },
  { layout: '7.1.4', peerLayout: '7.1' },
  { layout: '5.1', peerLayout: '5.1', latency: 'live' },
  { layout: '5.1', peerLayout: '5.1', latency: 'zero' },
];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function measure(folder, command) {
  const [report, output] = [join(folder, 'time.txt'), join(folder, 'out.wav')];
  rmSync(output, { force: true });
  execFileSync('time', ['-f', '%U %S %M', '-o', report, ...command, output], { stdio: 'pipe' });
  const [user, system, kilobytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds: user + system, megabytes: kilobytes / 1024 };
}

export function speedRows(folder) {
  const song = join(folder, 'song.wav');
  const tracks = SCORED_TRACKS.flatMap((track) => ['-i', trackPath(track)]);
  const joined = `concat=n=${SCORED_TRACKS.length}:v=0:a=1`;
  ffmpeg([...tracks, '-filter_complex', joined, '-t', String(SECONDS), '-ar', '48000', '-c:a', 'pcm_s24le', song]);

  const rows = CONTESTS.map(({ layout, peerLayout, latency = 'studio' }) => {
    const commands = [
      [
        process.execPath,
        COMMAND,
        'render',
        '--layout',
        layout,
        '--set',
        `latency=${latency}`,
        '--bit-depth',
        '24',
        song,
      ],
      ['ffmpeg', '-v', 'error', '-nostdin', '-i', song, '-af', `surround=chl_out=${peerLayout}`, '-c:a', 'pcm_s24le'],
    ];
    // The two take turns, so that a busy spell hits both.
    const runs = Array.from({ length: RUNS }, () => commands.map((command) => measure(folder, command)));
    const [ours, peer] = [0, 1].map((side) => ({
      seconds: median(runs.map((run) => run[side].seconds)),
      megabytes: median(runs.map((run) => run[side].megabytes)),
    }));
    const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
    const ratios = [(peer.seconds / ours.seconds).toFixed(1), (ours.megabytes / peer.megabytes).toFixed(2)];
    return [`${layout} ${latency} against ${peerLayout}`, cost(ours), cost(peer), ...ratios];
  });
  return [['Bounce', 'Upstage', 'surround', 'Times as fast', 'Memory ratio'], ...rows];
}
