// The speed of the command.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../bundle/project.ts';
import { DEFAULT_PRESET, PRESETS } from '../../dsp-ts/settings/presets.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { contestRows, ffmpegRun, peerRun, race, timesAsFast, upstageRun } from './contest.ts';
import { song } from './song.ts';
import { longVideo } from './video.ts';

const renderArgs = (input, options) => ['render', '--bit-depth', '24', ...options.split(' '), input];

/** A copy of the command that finds no native build beside it. */
function unbuiltCommand(folder) {
  const copy = join(folder, 'unbuilt', 'dist', 'upstage.mjs');
  cpSync(COMMAND, copy);
  return copy;
}

function bounceCases(folder, cases) {
  const peers = {};
  return cases.map(({ layout = '5.1', file, options = '', ...rest }) => {
    const input = song(folder, file);
    // FFmpeg's filter stops at 7.1.
    peers[input + layout] ??= peerRun(folder, input, layout.slice(0, 3));
    const args = renderArgs(input, `--layout ${layout} ${options}`.trim());
    const ours = upstageRun(folder, args, rest.unbuilt ? unbuiltCommand(folder) : COMMAND);
    return { ...rest, ours, peer: peers[input + layout] };
  });
}

const MAIN_BOUNCES = [
  { name: '5.1', target: 5 },
  { name: '7.1.4', target: 4.5, layout: '7.1.4' },
];

export function bounceRows(folder) {
  const cases = [
    ...MAIN_BOUNCES,
    { name: '5.1, film', target: 4, options: '--preset film' },
    { name: '5.1, music', target: 4, options: '--preset music' },
    { name: '5.1, auto', target: 3, options: '--preset auto' },
    { name: '5.1 from FLAC', target: 3, file: { extension: 'flac' } },
    { name: '5.1 from MP3', target: 2.3, file: { extension: 'mp3' } },
    { name: '5.1, 96 kHz', file: { rate: 96000 }, slow: true },
    { name: '5.1, 50 minutes', target: 4, file: { minutes: 50 }, slow: true },
    { name: '5.1, without a native build', target: 1, unbuilt: true, slow: true },
  ];
  return contestRows('Bounce', bounceCases(folder, cases));
}

export const mainBounceRows = (folder) => contestRows('Bounce', bounceCases(folder, MAIN_BOUNCES));

/** FFmpeg measures its upmix, and then writes it with a gain. The size of that gain makes no difference to its time. */
function episodeCase(folder) {
  const [input, output] = [longVideo(folder, 10), join(folder, 'out.mkv')];
  const upmix = 'surround=chl_out=5.1';
  const written = `-map 0:a -map 0 -c copy -c:a:0 flac -filter:a:0 ${upmix},volume=-12dB`;
  const passes = [
    ffmpegRun(folder, input, `-map 0:a -af ${upmix},ebur128=peak=true -f null`, '-'),
    ffmpegRun(folder, input, written, output),
  ];
  const peer = () => {
    const [first, second] = passes.map((pass) => pass());
    return { seconds: first.seconds + second.seconds, wallSeconds: first.wallSeconds + second.wallSeconds };
  };
  const ours = upstageRun(folder, renderArgs(input, '--layout 5.1 --preset film --spec ebu-r128'), COMMAND, output);
  return {
    name: 'Ten minutes of Matroska with AC-3, to FLAC with film and ebu-r128',
    target: 2.8,
    ours,
    peer,
    slow: true,
  };
}

export function deliveryRows(folder) {
  const limited = '--loudness -10 --true-peak -2';
  const analysis = {
    name: 'analyze, against ebur128',
    target: 1.5,
    ours: upstageRun(folder, ['analyze'], COMMAND, song(folder)),
    peer: ffmpegRun(folder, song(folder), '-af ebur128=peak=true -f null', '-'),
  };
  const master = bounceCases(folder, [{ name: limited, target: 2.5, options: limited }]);
  return contestRows('Delivery', [episodeCase(folder), ...master, analysis]);
}

/** A figure that has a target is the median of three runs, and any other is one run. */
export async function presetRows(folder) {
  const input = song(folder);
  const cells = PRESETS.flatMap(({ name }) =>
    LATENCIES.map((latency) => ({
      hasTarget: latency === 'studio' || name === DEFAULT_PRESET,
      run: upstageRun(folder, renderArgs(input, `--layout 5.1 --preset ${name} --set latency=${latency}`)),
    })),
  );
  const once = cells.filter(({ hasTarget }) => !hasTarget).map(({ run }) => run);
  const [peer, ...ours] = await race([peerRun(folder, input, '5.1'), ...cells.map(({ run }) => run)], 3, once);
  const figures = ours.map((cost) => timesAsFast(cost, peer));
  return [['Preset', ...LATENCIES], ...PRESETS.map(({ name }) => [name, ...figures.splice(0, LATENCIES.length)])];
}

export function tuningRows(folder) {
  const mono = song(folder, { channels: 1 });
  const peer = peerRun(folder, mono, '5.1');
  const cases = [
    ['--correlation', '0.4'],
    ['--width', '0.5'],
    ['--like', song(folder)],
  ].map((aim) => ({ name: aim[0], ours: upstageRun(folder, ['tune', mono, ...aim, '--output']), peer }));
  return contestRows('Tune', cases);
}
