// How long the plugins' calls take at 7.1.4. They play in real time, so that the caches cool between calls as in a DAW.

import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { LATENCIES, timingOf } from '../../dsp-ts/timing.ts';
import { CONTINUOUS_PARAMETERS, restlessAutomation, settingsToHear } from '../support/automation.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { cut, RATE } from '../support/signals.ts';
import { preset } from '../support/upmix.ts';
import { median } from './contest.ts';
import { song } from './song.ts';
import { pluginCost } from './stage.ts';

export const TARGET_BLOCK = 64;

const SECONDS = 20;
const TRIAL_SECONDS = 0.32;

const MAIN_CONTROLS = [
  'centre-amount',
  'centre-width',
  'surround-amount',
  'height-amount',
  'front-rear-balance',
  'lfe-crossover',
  'output-gain',
];

export const percent = (share, decimals = 0) => `${(100 * share).toFixed(decimals)} %`;

/** Each control has a new value in every block. At a `pace` of 1, it crosses its range in a second or two. */
export function sweeps(frames, ids = MAIN_CONTROLS, pace = 1) {
  const controls = PARAMETERS.filter(({ id }) => ids.includes(id));
  const shareAt = (frame, i) => Math.sin(((pace * frame) / RATE) * (1 + i / 7)) ** 2;
  return Array.from({ length: frames / TARGET_BLOCK }, (_, block) => block * TARGET_BLOCK).flatMap((frame) =>
    controls.map(({ id, min, max }, i) => [frame, id, min + (max - min) * shareAt(frame, i)]),
  );
}

/** Each call's share of its deadline. */
async function loadsOf(setup, input, changes) {
  const cost = await pluginCost(setup, input, { blocks: [TARGET_BLOCK], changes, paceHz: RATE, timed: true });
  return { loads: cost.blockSeconds.map((seconds) => (seconds * RATE) / TARGET_BLOCK), realTime: cost.realTime };
}

/** The work repeats with the engine's block. This is the median of the heaviest call in it, which no stall moves. */
function usualPeak(loads, latency) {
  const calls = timingOf(latency, RATE).blockFrames / TARGET_BLOCK;
  return Math.max(...Array.from({ length: calls }, (_, place) => median(loads.filter((_, i) => i % calls === place))));
}

/** Sweeps each continuous parameter once, under settings where it is heard, and gives the costliest. */
async function worstParameter(latency, music) {
  const input = cut(music, 0, TRIAL_SECONDS * RATE);
  let worst = { peak: 0 };
  for (const parameter of CONTINUOUS_PARAMETERS) {
    const changes = sweeps(input[0].length, [parameter.id], Math.PI / 2 / TRIAL_SECONDS);
    const { loads } = await loadsOf({ settings: { ...settingsToHear(parameter), latency } }, input, changes);
    const peak = usualPeak(loads, latency);
    if (peak > worst.peak) worst = { parameter, peak };
  }
  return worst.parameter;
}

export async function deadlineRows(folder) {
  const input = cut(readWithFfmpeg(song(folder, { minutes: 1 })), 0, SECONDS * RATE);
  const frames = input[0].length;
  const withMain = (format, latency, name) => ({
    title: [`${format}, ${latency}, ${name}`, 'seven main controls'],
    setup: { format, settings: preset(name, { latency }) },
    changes: sweeps(frames),
  });
  // `zero` runs the same script as `live`, with lighter filters.
  const worst = { studio: await worstParameter('studio', input), live: await worstParameter('live', input) };
  const cases = [
    withMain('vst3', 'studio', 'natural'),
    ...['film', 'music'].flatMap((name) => LATENCIES.map((latency) => withMain('clap', latency, name))),
    ...LATENCIES.map((latency) => {
      const parameter = worst[latency] ?? worst.live;
      return {
        title: [`clap, ${latency}`, `the worst of ${CONTINUOUS_PARAMETERS.length}: ${parameter.id}`],
        setup: { settings: { ...settingsToHear(parameter), latency } },
        changes: sweeps(frames, [parameter.id]),
      };
    }),
    {
      title: ['clap, studio', 'every parameter jumps'],
      setup: { settings: { latency: 'studio' } },
      changes: restlessAutomation(frames / 4, 'latency'),
      played: cut(input, 0, frames / 4),
    },
  ];
  const rows = [['Plugin', 'Automation', 'Usual peak', '99.9 % within', 'Inside a quarter', 'Longest', 'Priority']];
  for (const { title, setup, changes, played = input } of cases) {
    const { loads, realTime } = await loadsOf(setup, played, changes);
    const sorted = loads.toSorted((a, b) => a - b);
    rows.push([
      ...title,
      percent(usualPeak(loads, setup.settings.latency)),
      percent(sorted[Math.ceil(0.999 * loads.length) - 1]),
      percent(loads.filter((load) => load <= 0.25).length / loads.length, 2),
      percent(sorted.at(-1)),
      realTime ? 'real-time' : 'normal',
    ]);
  }
  return rows;
}
