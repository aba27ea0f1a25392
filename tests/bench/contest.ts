// CPU time, wall time and memory of whole processes, Upstage's beside FFmpeg's.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../bundle/project.ts';
import { loadAddon } from '../../cli/native/addon.ts';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a command, whose last argument is to be its output, and gives its CPU time, wall time and peak memory. */
function timed(folder, command, output = join(folder, 'out.wav'), kernels = undefined) {
  const report = join(folder, 'time.txt');
  const env = { ...process.env, ...(kernels && { UPSTAGE_KERNELS: kernels }) };
  execFileSync('time', ['-f', '%U %S %e %M', '-o', report, ...command, output], { stdio: 'pipe', env });
  for (const name of ['out.wav', 'out.mkv']) rmSync(join(folder, name), { force: true });
  const [user, system, wallSeconds, kilobytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds: user + system, wallSeconds, megabytes: kilobytes / 1024 };
}

// An entrant is a function that runs once, and gives its cost. Upstage's may be told which kernels to use.

export const upstageRun =
  (folder, args, command = COMMAND, output = undefined) =>
  (kernels) =>
    timed(folder, [process.execPath, command, ...args], output, kernels);

export const ffmpegRun = (folder, input, options, output) => () =>
  timed(folder, ['ffmpeg', '-v', 'error', '-nostdin', '-i', input, ...options.split(' ')], output);

export const peerRun = (folder, input, layout) =>
  ffmpegRun(folder, input, `-af surround=chl_out=${layout} -c:a pcm_s24le`);

/** Beside a plugin, which writes no file either. */
export const peerRunWithoutFile = (folder, input) =>
  ffmpegRun(folder, input, '-af surround=chl_out=7.1 -c:a pcm_f32le -f null', '-');

/** The median cost of each entrant. They take turns, so that a busy spell hits them all. Some may run just `once`. */
export async function race(entrants, rounds, once = []) {
  const costs = entrants.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, run] of entrants.entries()) {
      if (!once.includes(run) || i % rounds === round) costs[i].push(await run());
    }
  }
  const medianOf = (runs, name) => [name, median(runs.map((run) => run[name]))];
  return costs.map((runs) => Object.fromEntries(Object.keys(runs[0]).map((name) => medianOf(runs, name))));
}

export function timesAsFast(ours, peer) {
  const ratio = peer.seconds / ours.seconds;
  return ratio.toFixed(ratio < 1 ? 2 : 1);
}

const ROUNDS = 3;

/**
 * A row for each case. Cases that have the same `peer` share its runs, and a `slow` one runs once. Where the processor
 * has AVX-512, a case with a target also runs on the AVX2 kernels.
 */
export async function contestRows(heading, cases) {
  const wide = loadAddon().instructionSet === 'AVX-512';
  const entries = cases.map((each) => ({
    ...each,
    narrow: wide && each.target && !each.unbuilt ? () => each.ours('AVX2') : undefined,
  }));
  const runsOf = (some) => [...new Set(some.flatMap(({ peer, ours, narrow }) => [peer, ours, narrow ?? ours]))];
  const [all, repeated] = [runsOf(entries), runsOf(entries.filter(({ slow }) => !slow))];
  const once = all.filter((run) => !repeated.includes(run));
  const costs = await race(all, ROUNDS, once);
  const rows = entries.map(({ name, target = '', ...runs }) => {
    const [ours, peer, narrow] = [runs.ours, runs.peer, runs.narrow].map((run) => costs[all.indexOf(run)]);
    const both = (field) => `${ours[field].toFixed(2)} s (${peer[field].toFixed(2)})`;
    const ratios = [timesAsFast(ours, peer), narrow ? timesAsFast(narrow, peer) : '', `${target}`];
    return [name, both('seconds'), both('wallSeconds'), `${ours.megabytes.toFixed(0)} MB`, ...ratios];
  });
  return [
    [heading, 'CPU time (FFmpeg)', 'Wall time (FFmpeg)', 'Memory', 'Times as fast', 'With AVX2', 'Target'],
    ...rows,
  ];
}
