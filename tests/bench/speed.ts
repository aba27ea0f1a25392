import { join } from 'node:path';
import { ffmpeg } from '../support/files.ts';
import { CONTEST_COLUMNS, contest } from './contest.ts';

/** FFmpeg's filter stops at 7.1. */
const BOUNCES = [
  { layout: '5.1', peerLayout: '5.1' },
  { layout: '7.1.4', peerLayout: '7.1' },
  { layout: '5.1', peerLayout: '5.1', latency: 'live' },
  { layout: '5.1', peerLayout: '5.1', latency: 'zero' },
];

export function bounceRows(folder, song) {
  const rows = BOUNCES.map(({ layout, peerLayout, latency = 'studio' }) => {
    const args = ['render', '--layout', layout, '--set', `latency=${latency}`, '--bit-depth', '24', song];
    return [`${layout} ${latency} against ${peerLayout}`, ...contest(folder, args, song, peerLayout)];
  });
  const flac = join(folder, 'song.flac');
  ffmpeg(['-i', song, flac]);
  const others = [
    ['that would clip', song, '--bit-depth 24 --set output-gain=6'],
    ['to 16 bits', song, '--bit-depth 16'],
    ['from FLAC', flac, '--bit-depth 24'],
  ].map(([name, input, options]) => [
    `5.1 ${name}`,
    ...contest(folder, ['render', ...options.split(' '), input], input, '5.1'),
  ]);
  return [['Bounce', ...CONTEST_COLUMNS], ...rows, ...others];
}

/** The long files run once. */
export function tuningRows(folder, song) {
  const rows = [1, 10].flatMap((times) => {
    const [mono, stereo] = [1, 2].map((channels) => {
      const path = join(folder, `tuning${channels}.wav`);
      ffmpeg(['-stream_loop', String(times - 1), '-i', song, '-ac', String(channels), '-c:a', 'pcm_s24le', path]);
      return path;
    });
    return [
      ['--correlation', '0.4'],
      ['--width', '0.5'],
      ['--like', stereo],
    ].map((target) => [
      `${target[0]}, ${5 * times} min`,
      ...contest(folder, ['tune', mono, ...target, '--output'], mono, '5.1', times === 1 ? undefined : 1),
    ]);
  });
  return [['Tune', ...CONTEST_COLUMNS], ...rows];
}
