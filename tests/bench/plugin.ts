// The speed of the plugins, at 7.1.4.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { SPACE_PARAMETERS } from '../../dsp-ts/settings/groups/space.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { restlessAutomation } from '../support/automation.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { FORMATS, HOSTS } from '../support/host.ts';
import { cut, RATE } from '../support/signals.ts';
import { preset } from '../support/upmix.ts';
import { peerRunWithoutFile, race, timesAsFast } from './contest.ts';
import { song } from './song.ts';
import { pluginCost } from './stage.ts';

const BLOCKS = [32, 64, 128, 256, 512, 1024];
const TARGET_BLOCK = 64;
const PACED_SECONDS = 30;
const MAIN_CONTROLS = [
  'centre-amount',
  'centre-width',
  'surround-amount',
  'height-amount',
  'front-rear-balance',
  'lfe-crossover',
  'output-gain',
];

const LEVELS = ['dialogue-level', 'speech-focus', 'ambience-focus', 'lfe-level', 'trim-c'];

const percent = (share, decimals = 0) => `${(100 * share).toFixed(decimals)} %`;

const pluginRun = (setup, input, options) => async () => ({
  seconds: (await pluginCost(setup, input, options)).seconds,
});

/** One minute of the song. */
export async function blockRows(folder) {
  const rows = [['Rate, latency', ...BLOCKS.map(String)]];
  for (const rate of [RATE, 2 * RATE]) {
    const file = song(folder, { minutes: 1, rate });
    const input = readWithFfmpeg(file);
    const cases = LATENCIES.map((latency) => [latency, latency, []]);
    if (rate === RATE) cases.splice(1, 0, ['studio, automated', 'studio', sweeps(input[0].length)]);
    for (const [name, latency, changes] of cases) {
      const setup = { settings: { latency }, rate };
      const runs = BLOCKS.map((frames) => pluginRun(setup, input, { blocks: [frames], changes }));
      const [peer, ...ours] = await race([peerRunWithoutFile(folder, file), ...runs], latency === 'studio' ? 3 : 1);
      rows.push([`${rate / 1000} kHz, ${name}`, ...ours.map((cost) => timesAsFast(cost, peer))]);
    }
  }
  return rows;
}

/** Each control has a new value in every block, and crosses its range in a second or two. */
function sweeps(frames, ids = MAIN_CONTROLS) {
  const controls = PARAMETERS.filter(({ id }) => ids.includes(id));
  return Array.from({ length: frames / TARGET_BLOCK }, (_, block) => block * TARGET_BLOCK).flatMap((frame) =>
    controls.map(({ id, min, max }, i) => [frame, id, min + (max - min) * Math.sin((frame / RATE) * (1 + i / 7)) ** 2]),
  );
}

/** In real time, so that the caches cool between blocks as they do in a DAW. */
export async function deadlineRows(folder) {
  const file = song(folder, { minutes: PACED_SECONDS / 60 });
  const input = cut(readWithFfmpeg(file), 0, PACED_SECONDS * RATE);
  const automations = {
    none: [],
    main: sweeps(input[0].length),
    levels: sweeps(input[0].length, LEVELS),
    space: sweeps(
      input[0].length,
      SPACE_PARAMETERS.map(({ id }) => id),
    ),
    all: restlessAutomation(input[0].length, 'latency'),
  };
  const cases = [
    ...FORMATS.flatMap((format) => ['none', 'main'].map((automation) => [format, 'studio', automation])),
    ['clap', 'live', 'main'],
    ['clap', 'zero', 'main'],
    ...['film', 'music', 'matrix'].flatMap((name) => LATENCIES.map((latency) => ['clap', latency, 'main', name])),
    ['clap', 'live', 'levels', 'film'],
    ['clap', 'studio', 'space'],
    ['clap', 'studio', 'all'],
  ];
  const rows = [['Plugin', 'Automation', 'Times as fast', '99.9 % within', 'Inside a quarter', 'Longest', 'Priority']];
  for (const [format, latency, automation, name = 'natural'] of cases) {
    const peer = peerRunWithoutFile(folder, file)();
    const options = { blocks: [TARGET_BLOCK], changes: automations[automation], paceHz: RATE, timed: true };
    const cost = await pluginCost({ format, settings: preset(name, { latency }) }, input, options);
    const loads = cost.blockSeconds.map((seconds) => (seconds * RATE) / TARGET_BLOCK).sort((a, b) => a - b);
    rows.push([
      `${format}, ${latency}, ${name}`,
      automation,
      timesAsFast(cost, peer),
      percent(loads[Math.ceil(0.999 * loads.length) - 1]),
      percent(loads.filter((load) => load <= 0.25).length / loads.length, 2),
      percent(loads.at(-1)),
      cost.realTime ? 'real-time' : 'normal',
    ]);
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
