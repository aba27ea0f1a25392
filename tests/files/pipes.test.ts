import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { splitChannels, upstage } from '../support/files.ts';
import { bext, bodyOf, chunk, fmt, numbered, riff } from '../support/riff.ts';
import { differenceDb, padded, peak, RATE, scaled, scene } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, onTerminal } = workspace();
const input = scene(RATE + 1);
const wanted = Object.values(upmix(input, '5.1'));
write('in.wav', input);
mkdirSync(at('tmp'));

function shell(line) {
  const script = `upstage() { "${process.execPath}" "${COMMAND}" "$@"; }; set -o pipefail; ${line}`;
  return spawnSync('bash', ['-c', script], {
    cwd: at('.'),
    encoding: 'utf8',
    env: { ...process.env, TMPDIR: at('tmp') },
  });
}
const FFMPEG = 'ffmpeg -v error -y';

test.each([
  [
    'between two ffmpeg commands',
    `${FFMPEG} -i in.wav -c:a pcm_f32le -f wav - | upstage render - - | ${FFMPEG} -i - -c:a pcm_f32le out.wav`,
  ],
  [
    'between two sox commands',
    'sox -V1 in.wav -t f32 - | sox -V1 -t f32 -r 48k -c 2 - -t wav - | upstage render - - | sox -V1 -t wav - out.wav',
  ],
  ['after FLAC', `${FFMPEG} -i in.wav -f flac - | upstage render - out.wav --force`],
  [
    'after what only FFmpeg reads',
    `${FFMPEG} -i in.wav -c:a pcm_f32le -f matroska - | upstage render - out.wav --force`,
  ],
  ['with a named pipe', 'upstage render <(cat in.wav) - > out.wav'],
  ['with redirected files', 'upstage render - - < in.wav > out.wav'],
])('it works %s, and leaves no temporary file', (_, line) => {
  const { status, stderr } = shell(`rm -f out.wav; ${line}`);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  // FLAC and sox round the input to 24 bits.
  expect(differenceDb(read('out.wav'), wanted)).toBeLessThan(-110);
  expect(readdirSync(at('tmp'))).toEqual([]);
});

test('a stream of unknown length comes out while it still goes in, and ends with its tail', async () => {
  const child = spawn(process.execPath, [COMMAND, 'render', '-', '-', '--tail', '--json']);
  onTestFinished(() => void child.kill());
  const [pieces, messages] = [[], []];
  child.stdout.on('data', (piece) => pieces.push(piece));
  child.stderr.on('data', (piece) => messages.push(piece));
  const samples = bodyOf(readFileSync(at('in.wav')), 'data');
  child.stdin.write(
    riff([fmt({ tag: 3, bytes: 4 }), chunk('data', samples.subarray(0, 300001), { size: -1 })], { size: -1 }).subarray(
      0,
      -1,
    ),
  );
  await vi.waitUntil(() => Buffer.concat(pieces).length > 500000, { timeout: 60_000 });
  child.stdin.end(samples.subarray(300001));
  expect(await once(child, 'close')).toEqual([0, null]);
  const { frames } = JSON.parse(Buffer.concat(messages).toString());
  const output = splitChannels(bodyOf(Buffer.concat(pieces), 'data'), 6);
  expect(frames).toBeGreaterThan(RATE + 1);
  expect(differenceDb(output, Object.values(upmix(padded(input, 0, frames - RATE - 1), '5.1')))).toBeLessThan(-120);
});

test('integers in a pipe take their gain too, and metadata after the samples is kept', () => {
  write(
    'loud.wav',
    input.map((channel) => scaled(channel, 2 / peak(...wanted))),
  );
  const { stderr } = shell(
    `${FFMPEG} -i loud.wav -c:a pcm_f32le -f wav - | upstage render - - --bit-depth 24 | cat > out.wav`,
  );
  expect(stderr).toContain('a gain of -6.03 dB');
  expect(
    differenceDb(
      read('out.wav'),
      wanted.map((channel) => scaled(channel, 1 / peak(...wanted))),
    ),
  ).toBeLessThan(-55);
  const late = numbered(2, { frames: 20000, after: [bext({ time: 99 })] });
  expect(JSON.parse(upstage(['render', '-', '-', '--json'], { input: late }).stderr).timeReference).toBe(99);
});

test.each([
  ['upstage render - in.wav --force < in.wav', 'it is the input file'],
  ['upstage render in.wav - >> in.wav', 'it is the input file'],
  ['upstage render in.wav - --split', '--split writes several files'],
  ['upstage render in.wav - | true', 'cannot write to standard output: broken pipe'],
  ['upstage render in.wav - > /dev/full', 'cannot write to standard output: no space left on device'],
  ['true | upstage render - new.wav', '-: the file is empty'],
  ['TMPDIR=missing upstage render <(head -c 999 in.wav) new.wav', 'cannot write a temporary copy in missing'],
])('refuses `%s`', (line, cause) => {
  const { status, stderr } = shell(line);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^upstage: [^\n]+\n$/)]);
  expect(stderr).toContain(cause);
});

test('a terminal is no pipe', () => {
  expect(onTerminal('render in.wav -')).toContain('standard output is a terminal');
  expect(onTerminal('render - new.wav')).toContain('standard input is a terminal');
});
