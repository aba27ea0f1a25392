import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, truncateSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { ffmpeg, temporaryFolder, upstage } from '../support/files.ts';
import { saved } from '../support/in-process.ts';
import { expectRefusalIn } from '../support/refusal.ts';
import { chunk, fmt, numbered, riff } from '../support/riff.ts';

let cwd;
const at = (name) => join(cwd, name);
const filesIn = (folder) =>
  readdirSync(at(folder), { recursive: true })
    .filter((name) => statSync(at(`${folder}/${name}`)).isFile())
    .sort();

function add(name, bytes = numbered(2)) {
  mkdirSync(dirname(at(name)), { recursive: true });
  return saved(at(name), bytes);
}

const recordsIn = (stdout) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The exit status, and what became of each input. */
function batch(line) {
  const { status, stdout } = upstage(['render', ...line.split(' '), '--json'], { cwd });
  return [status, Object.fromEntries(recordsIn(stdout).map((record) => [record.input, record.error ?? record.status]))];
}

beforeEach(() => {
  cwd = temporaryFolder(onTestFinished);
  add('in/a.wav');
});

test('a folder is mirrored, a bad file stops nothing, and a rerun does only what is left', () => {
  add('in/bad.wav', numbered(4));
  add('in/reel 2/b.WAV');
  for (const side of 'LR') add(`in/mix.${side}.wav`, numbered(1));
  for (const other of ['._a.wav', 'notes.txt']) add(`in/${other}`, 'no audio');
  symlinkSync('..', at('in/reel 2/loop'));
  const done = (status) => ({ 'in/a.wav': status, 'in/mix.wav': status, 'in/reel 2/b.WAV': status });
  expect(batch('in --out-dir in/up --jobs 2')).toEqual([
    2,
    { ...done('rendered'), 'in/bad.wav': expect.stringContaining('it has 4 channels') },
  ]);
  expect(filesIn('in/up')).toEqual(['a.wav', 'mix.wav', 'reel 2/b.wav']);

  const { ino } = statSync(at('in/up/a.wav'));
  add('in/bad.wav');
  expect(batch('in --out-dir in/up')).toEqual([0, { ...done('skipped'), 'in/bad.wav': 'rendered' }]);
  expect(statSync(at('in/up/a.wav')).ino).toBe(ino);
  upstage(['render', 'in/a.wav', 'alone.wav'], { cwd });
  expect(readFileSync(at('alone.wav'))).toEqual(readFileSync(at('in/up/a.wav')));
});

test('only a whole output of this input and these settings is finished', () => {
  const outcome = (options = '') => batch(`in --out-dir out --split${options}`)[1]['in/a.wav'];
  expect(outcome()).toBe('rendered');
  truncateSync(at('out/a.C.wav'), statSync(at('out/a.C.wav')).size - 4);
  rmSync(at('out/a.Rs.wav'));
  expect([outcome(), outcome()]).toEqual(['rendered', 'skipped']);
  expect(outcome(' --set trim-c=1')).toContain('from another input or other settings; --force replaces it');
  utimesSync(at('out/a.L.wav'), 1, 1);
  expect(outcome()).toContain('its input has changed since');
  expect(outcome(' --force')).toBe('rendered');
  utimesSync(add('in/a.wav', numbered(2, { rate: 44100 })), 1, 1);
  expect(outcome()).toContain('from another input');
});

test('no output takes the place of another, or of any input, even with --force', () => {
  add('other/A.wav');
  add('out/b.wav');
  add('other/b.bwf');
  expect(batch('in/a.wav other/A.wav other/b.bwf out/b.wav missing.wav --out-dir out --force')).toEqual([
    2,
    {
      'in/a.wav': 'rendered',
      'other/A.wav': expect.stringContaining('that is the output of in/a.wav'),
      'other/b.bwf': 'cannot write out/b.wav: it is an input file',
      'out/b.wav': expect.stringContaining('cannot write out/b.wav'),
      'missing.wav': 'cannot read missing.wav: no such file or directory',
    },
  ]);
  expect(readFileSync(at('out/b.wav'))).toEqual(numbered(2));
});

test.each([
  ['in --out-dir in', '--out-dir is in itself'],
  ['in --out-dir out --jobs 0', '--jobs takes 1 to 256'],
  ['in --out-dir out --layout 8.1', 'unknown layout'],
  ['- --out-dir out', 'no pipe'],
  ['empty --out-dir out', 'there are no audio files in empty'],
  ['in/a.wav', "missing required argument 'out'"],
])('render %s cannot start', (line, cause) => {
  mkdirSync(at('empty'));
  expectRefusalIn(cwd, ['render', ...line.split(' ')], cause);
});

test('one file that fails gives its cause as JSON too', () => {
  const { status, stdout } = upstage(['render', 'no.wav', 'out.wav', '--json'], { cwd });
  const error = 'cannot read no.wav: no such file or directory';
  expect([status, JSON.parse(stdout)]).toEqual([1, { status: 'failed', input: 'no.wav', output: 'out.wav', error }]);
});

/** Starts on two long files, and waits until that many are being written. */
async function startLong(jobs, nodeOptions = []) {
  for (const name of ['0', '1'])
    truncateSync(add(`in/${name}.wav`, riff([fmt(), chunk('data', '', { size: -1 })])), 1e9);
  mkdirSync(at('out'));
  const command = [...nodeOptions, COMMAND, 'render', 'in', '--out-dir', 'out', '--jobs', `${jobs}`];
  const child = spawn(process.execPath, command, { cwd });
  onTestFinished(() => void child.kill());
  await vi.waitUntil(() => filesIn('out').length === jobs, { timeout: 60_000, interval: 5 });
  return child;
}

test('--jobs renders several at once, and a signal stops them all and leaves nothing', async () => {
  const child = await startLong(2);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(filesIn('out')).toEqual([]);
});

test('a signal leaves nothing of a job that is waiting for room', async () => {
  // Only the batch itself sees a full disk, so its second job waits for the first.
  const full = `if (!process.send) require('fs').statfsSync = () => ({ bavail: 0, bsize: 1, blocks: 1 });
    require('module').syncBuiltinESMExports();`;
  const child = await startLong(2, ['--require', add('full.cjs', full)]);
  const sizes = () => filesIn('out').map((name) => statSync(at(`out/${name}`)).size);
  await vi.waitUntil(() => Math.max(...sizes()) > 2e7, { timeout: 60_000, interval: 5 });
  expect(sizes()).toContain(0);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
  expect(filesIn('out')).toEqual([]);
});

test('a process that dies fails its own file alone', async () => {
  const child = await startLong(1);
  rmSync(at('in/1.wav'));
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  process.kill(Number(readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8')), 'SIGKILL');
  expect(await once(child, 'close')).toEqual([2, null]);
  expect(stderr).toContain('in/0.wav: its process ended with SIGKILL');
  expect(filesIn('out')).toContain('a.wav');
});

test('a folder gives all that holds audio, whatever its name, and says how many files were left', () => {
  const source = add('source.wav', numbered(1, { frames: 48000 }));
  const streams = ['b.ts', 'c.vob', 'd.m4b', 'e.thd', 'f.3g2'];
  ffmpeg([
    '-i',
    source,
    ...streams.flatMap((name) => ['-strict', '-2', ...(name === 'f.3g2' ? ['-c:a', 'aac'] : []), at(`in/${name}`)]),
  ]);
  add('in/no extension');
  add('in/code.ts', 'export const a = 1;\n');
  add('in/list.ffconcat', 'ffconcat version 1.0\nfile a.wav\n');
  add('in/deeper/notes.asc', Buffer.from('\ufeffNotes '.repeat(999), 'utf16le'));
  add('in/cover.jpg', 'no audio');
  const { status, stderr } = upstage(['render', 'in', '--out-dir', 'up'], { cwd });
  expect([status, filesIn('up')]).toEqual([
    0,
    ['a.wav', 'b.wav', 'c.wav', 'd.wav', 'e.wav', 'f.wav', 'no extension.wav'],
  ]);
  expect(stderr).toBe(
    'upstage: warning: 4 files were left, as no audio was found in them: in/code.ts, in/cover.jpg, in/list.ffconcat, in/deeper/notes.asc\n',
  );
});

test('a rerun tells one track of a file from another', () => {
  ffmpeg(['-i', at('in/a.wav'), '-map', '0', '-map', '0', '-c', 'copy', at('two.mka')]);
  expect(batch('two.mka --out-dir up')).toEqual([0, { 'two.mka': 'rendered' }]);
  expect(batch('two.mka --out-dir up --track 1')).toEqual([0, { 'two.mka': 'skipped' }]);
  for (const option of ['--track 2', '--no-timeline']) {
    expect(batch(`two.mka --out-dir up ${option}`)).toEqual([
      2,
      { 'two.mka': expect.stringContaining('other settings') },
    ]);
  }
});
