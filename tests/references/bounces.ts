// Whole commands whose samples and reports must stay those of 0.2.0. They run on the TypeScript kernels and on lossless
// input, which give the same bits on every processor.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../../bundle/project.ts';
import { changing } from '../support/changing.ts';
import { withFaults } from '../support/faults.ts';
import { ffmpeg, writeWav } from '../support/files.ts';
import { cut, noise, plus, RATE, scaled, scene } from '../support/signals.ts';
import { argumentsOf } from '../support/video.ts';

export const RECORD = join(ROOT, 'tests/references/0.2.0/bounces.json');

export const BOUNCES = [
  'upstage render quiet.wav out/a.wav --layout 7.1.4 --tail',
  'upstage render loud.wav out/a.wav --bit-depth 24 --adm --order film',
  'upstage render loud.wav out/a.wav --bit-depth 16 --split --layout quad',
  'upstage render loud.wav out/a.wav --bit-depth 16 --allow-clipping --set latency=zero',
  'upstage render loud.wav out/a.wav --bit-depth 16 --true-peak -1',
  'upstage render loud.wav out/a.wav --true-peak -3',
  'upstage render quiet.wav out/a.wav --loudness -4 --true-peak -2 --bit-depth 24',
  'upstage render quiet.wav out/a.wav --match-loudness --set monitor=binaural',
  'upstage render quiet.wav out/a.wav --spec ebu-r128 --sample-rate 44100',
  'upstage render quiet.flac out/a.flac --loudness -30',
  'upstage render faulty.wav out/a.wav',
  'upstage render faulty.wav out/a.wav --set repair=auto --bit-depth 24',
  'upstage render bed.wav out/a.wav --layout 7.1 --set source=stereo',
  'upstage render bed.wav out/a.wav --layout 7.1 --set source-hold=500',
  'upstage render bed.wav out/a.wav --set source-detect=on --set source-hold=500 --set repair=auto',
  'upstage render video.mkv out/a.mkv --spec ebu-r128',
  'upstage render album --out-dir out --gapless --bit-depth 16 --tail',
  'upstage render album --out-dir out --gapless --loudness -20 --format flac',
  'ffmpeg -v error -i faulty.wav -c:a pcm_f32le -f wav - | upstage render - - 2>&1 > out/a.wav',
  'cat loud.wav | upstage render - - --bit-depth 24 2>&1 > out/a.wav',
];

export function writeInputs(folder) {
  const at = (name) => join(folder, name);
  const quiet = scene(RATE + 1);
  const loud = quiet.map((channel) => scaled(channel, 4));
  const voice = noise(3 * RATE, 3);
  const pair = [1, 2].map((seed) => plus(voice, noise(voice.length, seed, 0.01)));
  mkdirSync(at('album'));
  writeWav(at('quiet.wav'), quiet);
  writeWav(at('quiet.flac'), quiet, { codec: 'flac' });
  writeWav(at('loud.wav'), loud);
  writeWav(at('faulty.wav'), withFaults(pair, { skewUs: 60, inverted: 1 }));
  writeWav(at('bed.wav'), changing('5.1'), { layout: '5.1' });
  writeWav(at('album/1.wav'), cut(quiet, 0, 20001));
  writeWav(at('album/2.wav'), cut(loud, 20001, 21000));
  writeWav(at('album/3.flac'), cut(quiet.slice(0, 1), 21000), { codec: 'flac' });
  const picture = argumentsOf('-f lavfi -i testsrc=s=32x32:r=25:d=1 -itsoffset 0.2');
  ffmpeg([...picture, '-i', at('quiet.flac'), ...argumentsOf('-c:v ffv1 -c:a copy'), at('video.mkv')]);
}

/** A copy of the command that finds no native build beside it. */
export function withoutNativeBuild(command, folder) {
  cpSync(dirname(command), join(folder, 'unbuilt/dist'), { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(folder, 'unbuilt/package.json'));
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'unbuilt/node_modules'));
  return join(folder, 'unbuilt/dist/upstage.js');
}

/** Reports may gain fields, and warnings about a setting that does nothing. */
function asIn020(key, value) {
  if (key === 'warnings') return value.filter((warning) => !warning.includes('has no effect'));
  return key === 'undecidedFaults' ? undefined : value;
}

/** Its status, its reports, and the hash of each output's samples. */
export function outcomeOf(line, command, folder) {
  const out = join(folder, 'out');
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out);
  const script = `upstage() { "${process.execPath}" "${command}" "$@" --json; }; ${line}`;
  const { status, stdout } = spawnSync('bash', ['-c', script], { cwd: folder, encoding: 'utf8' });
  const printed = stdout.replace(/^upstage: .*\n/gm, '');
  const reports = JSON.parse(`[${printed.replace(/}\n{/g, '},{')}]`, asIn020);
  const samplesOf = (name) => ffmpeg(['-i', join(out, name), ...argumentsOf('-map 0:a:0 -f f32le -')]);
  const hashes = readdirSync(out).map((name) => [name, createHash('md5').update(samplesOf(name)).digest('hex')]);
  return { status, reports, samples: Object.fromEntries(hashes) };
}
