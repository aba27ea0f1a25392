import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { probe, temporaryFolder, upstage, writeWav } from '../support/files.ts';
import { expectRefusalIn } from '../support/refusal.ts';
import { noise, RATE, scene } from '../support/signals.ts';

const input = scene(RATE);
let folder;
const at = (name) => join(folder, name);

beforeEach(() => {
  folder = temporaryFolder(onTestFinished);
  writeWav(at('in.wav'), input);
});

const expectRefusal = (...details) => expectRefusalIn(folder, ...details);

function patchInput(change) {
  const bytes = readFileSync(at('in.wav'));
  writeFileSync(at('in.wav'), change(bytes) ?? bytes);
}

/** A long, sparse file of silence. */
function growInput(bytes) {
  patchInput((wav) => void wav.writeUInt32LE(0xffffffff, wav.indexOf('data') + 4));
  truncateSync(at('in.wav'), bytes);
}

test.each([
  ['--layout 6.1', 'unknown layout "6.1": choose from mono, stereo, 2.1'],
  ['--layuot 5.1', 'Did you mean --layout?'],
  ['--bit-depth 12', '16, 24, 32f'],
  ['--preset loud', 'neither a file nor one of film, music'],
  ['--preset in.wav', 'preset in.wav: not valid JSON'],
  ['--set volume=3', 'unknown parameter "volume"'],
  ['--set output-gain', 'write it as id=value'],
  ['--set output-gain=loud', 'output-gain takes -24 to 12 dB, not "loud"'],
  ['--set source=5.1', "it is stereo, so its source can't be 5.1"],
  ['--layout mono --set monitor=binaural', 'needs a layout that is wider than mono'],
  ['--loudness loud', '--loudness takes -60 to 0 LUFS, not "loud"'],
  ['--loudness 23', '--loudness takes -60 to 0 LUFS'],
  ['--loudness -23 --match-loudness', 'cannot be used with'],
  ['extra.wav', 'too many arguments'],
  ['--layout 7.14', 'did you mean 7.1 or 7.1.4?'],
  ['--preset dialog', 'did you mean dialogue?'],
  ['--set center-amount=50', 'did you mean centre-amount?'],
  ['--set crossover=90', 'did you mean lfe-crossover'],
  ['--set monitor=binaurl', 'did you mean binaural?'],
  ['--order smtpe', 'did you mean smpte?'],
  ['--source 5.1', 'it has 2 channels, and 5.1 has 6'],
  ['--adm --split', 'cannot be used with'],
  ['--adm --set monitor=binaural', '--adm describes speakers'],
])('refuses %s', (options, cause) => {
  expectRefusal(['render', 'in.wav', 'out.wav', ...options.split(' ')], cause);
});

test.each([
  ['the file is empty', () => writeFileSync(at('in.wav'), '')],
  ['not a WAV file', () => writeFileSync(at('in.wav'), Buffer.from(noise(99).buffer))],
  ['it has 4 channels; Upstage takes mono, stereo, 5.0', () => writeWav(at('in.wav'), [...input, ...input])],
  ['5.1 lacks some of its speakers: choose from 7.1, 7.1.2', () => writeWav(at('in.wav'), Array(8).fill(input[0]))],
  [
    'its channel mask, 0x707, is not that of 5.1',
    () => {
      writeWav(at('in.wav'), Array(6).fill(input[0]));
      patchInput((wav) => void wav.writeUInt32LE(0x707, 40));
    },
  ],
  ['fmt chunk is cut short', () => patchInput((wav) => wav.subarray(0, 30))],
  ['no data chunk', () => patchInput((wav) => wav.subarray(0, wav.indexOf('data')))],
  ['the sample rate, 0 Hz, is outside', () => patchInput((wav) => void wav.writeUInt32LE(0, 24))],
  ['header is inconsistent', () => patchInput((wav) => void wav.writeUInt16LE(0, 32))],
])('refuses a file: %s', (cause, spoil) => {
  spoil();
  expectRefusal(['render', 'in.wav', 'out.wav'], cause);
});

test("refuses paths that it can't use", () => {
  mkdirSync(at('folder'));
  spawnSync('mkfifo', [at('pipe')]);
  expectRefusal(['render', 'missing.wav', 'out.wav'], 'cannot read missing.wav: no such file or directory');
  expectRefusal(['render', 'folder', 'out.wav'], 'cannot read folder: it is a folder');
  expectRefusal(['render', 'in.wav', 'missing/out.wav'], 'cannot write missing/out.wav: no such file or directory');
  expectRefusal(['render', 'in.wav', 'in.wav/out.wav'], 'cannot write in.wav/out.wav: not a directory');
  expectRefusal(['render', 'in.wav', 'folder', '--force'], 'cannot write folder: it is a folder');
  expectRefusal(['render', 'in.wav', 'pipe', '--force'], 'cannot write pipe: it is not a regular file');
});

test('replaces a file only with --force, through a link, and never the input', () => {
  writeFileSync(at('old.wav'), 'precious');
  symlinkSync('old.wav', at('link.wav'));
  symlinkSync('in.wav', at('alias.wav'));
  expectRefusal(['render', 'in.wav', 'old.wav'], '--force replaces it');
  expectRefusal(['render', 'in.wav', 'alias.wav', '--force'], 'it is the input file');
  expect(upstage(['render', 'in.wav', 'link.wav', '--force'], { cwd: folder }).status).toBe(0);
  expect(lstatSync(at('link.wav')).isSymbolicLink()).toBe(true);
  expect(probe(at('old.wav')).channels).toBe(6);
});

test('a write that fails halfway leaves the old output as it was', () => {
  writeFileSync(at('out.wav'), 'precious');
  const limited = (args) =>
    spawnSync('prlimit', ['--fsize=500000', process.execPath, COMMAND, ...args], { cwd: folder, encoding: 'utf8' });
  expectRefusal(['render', 'in.wav', 'out.wav', '--force'], 'cannot write out.wav: file too large', limited);
  expect(readFileSync(at('out.wav'), 'utf8')).toBe('precious');
  writeWav(at('long.wav'), scene(3 * RATE));
  expectRefusal(['render', 'long.wav', 'new.wav', '--split'], 'cannot write new.L.wav: file too large', limited);
});

test.each([
  ['SIGINT', []],
  ['SIGTERM', ['--split']],
])('%s leaves no partial output of %j', async (signal, options) => {
  growInput(1e9);
  const child = spawn(process.execPath, [COMMAND, 'render', 'in.wav', 'out.wav', ...options], { cwd: folder });
  const ended = once(child, 'exit');
  await vi.waitUntil(() => readdirSync(folder).length > 1, { timeout: 30_000, interval: 5 });
  child.kill(signal);
  expect(await ended).toEqual([null, signal]);
  expect(readdirSync(folder)).toEqual(['in.wav']);
});
