// The speed of the command.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../bundle/project.ts';
import { DEFAULT_PRESET, PRESETS } from '../../dsp-ts/settings/presets.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { CONTEST_COLUMNS, contest, peerRun, race, timesAsFast, upstageRun } from './contest.ts';
import { song } from './song.ts';

const renderArgs = (input, options) => ['render', '--bit-depth', '24', ...options.split(' '), input];

/** A copy of the command that finds no native build beside it. */
function unbuiltCommand(folder) {
  const copy = join(folder, 'unbuilt', 'dist', 'upstage.mjs');
  cpSync(COMMAND, copy);
  return copy;
}

async function rowsOf(folder, cases) {
  const rows = [['Bounce', ...CONTEST_COLUMNS]];
  for (const { name, layout = '5.1', file, options = '', command, rounds = 3 } of cases) {
    const input = song(folder, file);
    const ours = upstageRun(folder, renderArgs(input, `--layout ${layout}${options}`), command);
    // FFmpeg's filter stops at 7.1.
    rows.push([name, ...(await contest(ours, peerRun(folder, input, layout.slice(0, 3)), rounds))]);
  }
  return rows;
}

export function bounceRows(folder) {
  const cases = [
    { name: '5.1', rounds: 5 },
    { name: '7.1.4', layout: '7.1.4', rounds: 5 },
    { name: '5.1, 96 kHz', file: { rate: 96000 } },
    { name: '7.1.4, 96 kHz', layout: '7.1.4', file: { rate: 96000 } },
    { name: '5.1, 50 minutes', file: { minutes: 50 }, rounds: 1 },
    { name: '7.1.4, 50 minutes', layout: '7.1.4', file: { minutes: 50 }, rounds: 1 },
    { name: '5.1, clipping allowed', options: ' --allow-clipping' },
    { name: '5.1 to 16 bits', options: ' --bit-depth 16' },
    { name: '5.1, auto', options: ' --preset auto' },
    { name: '5.1 from FLAC', file: { extension: 'flac' } },
    { name: '5.1, TypeScript kernels', command: unbuiltCommand(folder), rounds: 1 },
  ];
  return rowsOf(folder, cases);
}

export const mainBounceRows = (folder) => rowsOf(folder, [{ name: '5.1' }, { name: '7.1.4', layout: '7.1.4' }]);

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

export async function tuningRows(folder) {
  const rows = [['Tune', ...CONTEST_COLUMNS]];
  const mono = song(folder, { channels: 1 });
  for (const target of [
    ['--correlation', '0.4'],
    ['--width', '0.5'],
    ['--like', song(folder)],
  ]) {
    const ours = upstageRun(folder, ['tune', mono, ...target, '--output']);
    rows.push([target[0], ...(await contest(ours, peerRun(folder, mono, '5.1'), 3))]);
  }
  return rows;
}
