// What grows with time, with the number of instances, or as the input dies away.

import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { restlessAutomation } from '../support/automation.ts';
import { withCleanUp } from '../support/clean-up.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { cut, fadingAway, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { peerRunWithoutFile, race } from './contest.ts';
import { song } from './song.ts';
import { pluginCost, withPlugin } from './stage.ts';

const INSTANCES = 8;
const BUSES = [
  ['stereo', '7.1.4'],
  ['5.1', '5.1'],
  ['7.1.4', '7.1.4'],
  ['9.1.6', '9.1.6'],
];
const LOOP_SECONDS = 10;

const excerpt = (folder) => cut(readWithFfmpeg(song(folder, { minutes: 1 })), 0, LOOP_SECONDS * RATE);
const megabytesOf = async (plugin) => (await plugin.ask('residentBytes')) / 2 ** 20;

/**
 * The growth of the host for each further instance that has played, as it starts: with `source-detect` on. The first
 * two also pay for what a process holds once.
 */
function instanceMegabytes(format, [from, to], rate, stereo) {
  const input = findLayout(from).speakers.map((_, channel) => stereo[channel % 2]);
  return withCleanUp(async (whenDone) => {
    const sizes = [];
    for (let plugin; sizes.length < INSTANCES; sizes.push(await megabytesOf(plugin))) {
      plugin = await (plugin?.sibling('Upstage 7.1.4') ?? openPlugin(format, 'Upstage 7.1.4', { whenDone }));
      if (!(await plugin.setLayouts(from, to))) throw new Error(`${format} refuses ${from} to ${to}`);
      await plugin.activate(rate);
      await plugin.play(input);
    }
    return (sizes.at(-1) - sizes[1]) / (INSTANCES - 2);
  });
}

/** The host's size after a minute and ten minutes later, with every parameter moving. */
function lastingMegabytes(format, input) {
  const changes = restlessAutomation(input[0].length, 'latency').filter((_, i) => i % 7 === 0);
  return withPlugin({ format }, async (plugin) => {
    const after = async (minutes) => {
      await plugin.play(input, { changes, loops: (60 * minutes) / LOOP_SECONDS });
      return megabytesOf(plugin);
    };
    // The first two let the host's own heap settle.
    await after(0.5);
    return [await after(0.5), await after(10)];
  });
}

export async function memoryRows(folder) {
  const input = excerpt(folder);
  const peer = peerRunWithoutFile(folder, song(folder, { minutes: 1 }))();
  const show = (size) => `${size.toFixed(1)} MB`;
  const rows = [['Plugin', 'Input to output', '48 kHz', '96 kHz', 'Ratio to surround', 'Growth in ten minutes']];
  for (const format of FORMATS) {
    const [early, late] = await lastingMegabytes(format, input);
    for (const buses of BUSES) {
      const usual = await instanceMegabytes(format, buses, RATE, cut(input, 0, RATE / 4));
      const high = await instanceMegabytes(format, buses, 2 * RATE, cut(input, 0, RATE / 4));
      const growth = buses === BUSES[0] ? show(late - early) : '';
      rows.push([format, buses.join(' to '), show(usual), show(high), (usual / peer.megabytes).toFixed(2), growth]);
    }
  }
  return rows;
}

function typescriptCost(input, settings) {
  const start = process.cpuUsage();
  upmix(input, '7.1.4', settings, { kernels: typescriptKernels });
  return { seconds: process.cpuUsage(start).user / 1e6 };
}

/** The time for input that fades away, against the time for the same input as it is. */
export async function fadingRows(folder) {
  const loud = excerpt(folder);
  const engines = {
    Plugin: async (input, settings) => ({ seconds: (await pluginCost({ settings }, input, { loops: 3 })).seconds }),
    'TypeScript kernels': typescriptCost,
  };
  const rows = [['Engine', ...LATENCIES]];
  for (const [name, costOf] of Object.entries(engines)) {
    const row = [name];
    for (const latency of LATENCIES) {
      const runs = [loud, fadingAway(loud)].map((input) => () => costOf(input, { latency }));
      const [steady, fading] = await race(runs, 3);
      row.push((fading.seconds / steady.seconds).toFixed(2));
    }
    rows.push(row);
  }
  return rows;
}
