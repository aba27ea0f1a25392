// The speed of the plugins, at 7.1.4.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { DEFAULT_PRESET, PRESETS } from '../../dsp-ts/settings/presets.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { HOSTS } from '../support/host.ts';
import { RATE } from '../support/signals.ts';
import { preset } from '../support/upmix.ts';
import { peerRunWithoutFile, race, timesAsFast } from './contest.ts';
import { percent, sweeps, TARGET_BLOCK } from './deadlines.ts';
import { song } from './song.ts';
import { pluginCost } from './stage.ts';

const BLOCKS = [32, 64, 256, 1024];

const pluginRun = (setup, input, options) => async () => ({
  seconds: (await pluginCost(setup, input, options)).seconds,
});

/** One minute of the song. Each preset has a figure at the size that has a target. */
export async function blockRows(folder) {
  const rows = [['Rate, preset, latency', ...BLOCKS.map(String)]];
  for (const rate of [RATE, 2 * RATE]) {
    const file = song(folder, { minutes: 1, rate });
    const input = readWithFfmpeg(file);
    const names = rate === RATE ? PRESETS.map(({ name }) => name) : [DEFAULT_PRESET];
    const cases = names.flatMap((name) =>
      LATENCIES.map((latency) => ({
        title: `${name}, ${latency}`,
        settings: preset(name, { latency }),
        sizes: name === DEFAULT_PRESET && rate === RATE ? BLOCKS : [TARGET_BLOCK],
      })),
    );
    const automated = { title: `${DEFAULT_PRESET}, studio, automated`, sizes: [TARGET_BLOCK] };
    if (rate === RATE) cases.push({ ...automated, changes: sweeps(input[0].length) });
    const runs = cases.flatMap(({ settings, sizes, changes }) =>
      sizes.map((frames) => pluginRun({ settings, rate }, input, { blocks: [frames], changes })),
    );
    const [peer, ...ours] = await race([peerRunWithoutFile(folder, file), ...runs], 3, runs);
    for (const { title, sizes } of cases) {
      const cells = BLOCKS.map((frames) => (sizes.includes(frames) ? timesAsFast(ours.shift(), peer) : ''));
      rows.push([`${rate / 1000} kHz, ${title}`, ...cells]);
    }
  }
  return rows;
}

/** Tells what the pace itself costs from what the thread's sleep does. */
export async function pacingRows(folder) {
  const input = readWithFfmpeg(song(folder, { minutes: 0.1 }));
  const ways = [{}, { paceHz: RATE, awake: true }, { paceHz: RATE }];
  const rows = [['Latency', 'Awake between blocks', 'Asleep']];
  for (const latency of LATENCIES) {
    const runs = ways.map((way) => pluginRun({ settings: { latency } }, input, { blocks: [TARGET_BLOCK], ...way }));
    const [flatOut, ...paced] = await race(runs, 3);
    rows.push([latency, ...paced.map(({ seconds }) => (seconds / flatOut.seconds).toFixed(1))]);
  }
  return rows;
}

export function interpreterRows() {
  const share = (layout, latency) => Number(execFileSync(join(HOSTS, 'interpreter-share'), [layout, latency]));
  const row = (layout) => [layout, ...LATENCIES.map((latency) => percent(share(layout, latency)))];
  return [['Layout', ...LATENCIES], row('5.1'), row('7.1.4')];
}
