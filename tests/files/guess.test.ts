// A file that doesn't name its channels is taken for the usual layout only if it sounds like it.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { readSource, saved } from '../support/in-process.ts';
import { chunk, fmt, riff } from '../support/riff.ts';
import { noise, RATE, silence, sine } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, run, expectRefusal } = workspace();
const FRAMES = 2 * RATE;

function rumble(seed) {
  const [hiss, poles] = [noise(FRAMES, seed, 1), [0, 0, 0]];
  return hiss.map((sample) => poles.reduce((input, _, i) => (poles[i] += 0.015 * (input - poles[i])), sample));
}

/** Full range, an LFE's tone, an LFE's rumble, an LFE that sounds only at the end, and silence. */
const SOUNDS = {
  x: (seed) => noise(FRAMES, seed),
  t: () => sine(FRAMES, 80),
  r: rumble,
  e: () => sine(FRAMES, 50).fill(0, 0, FRAMES - 9600),
  0: () => silence(FRAMES),
};

function unlabelled(kinds, size = undefined) {
  const channels = [...kinds].map((kind, i) => SOUNDS[kind](i + 1));
  const samples = new Int16Array(FRAMES * kinds.length).map(
    (_, i) => 32767 * channels[i % kinds.length][Math.floor(i / kinds.length)],
  );
  return riff([fmt({ channels: kinds.length }), chunk('data', Buffer.from(samples.buffer), { size })], { size });
}

test.each([
  ['xxxxxxx', '7.0'],
  ['xxxrrxx', '7.0'],
  ['xxx00xx', '7.0'],
  ['000x000', '7.0'],
  ['xx0xx', '5.0'],
  ['xxxtxx', '5.1'],
  ['xxx0xx', '5.1'],
  ['xxxrxxx0', '7.1'],
])('channels %s bear out %s', async (kinds, layout) => {
  const source = await readSource(saved(at('in.wav'), unlabelled(kinds)));
  expect(source).toMatchObject({ layout, doubt: expect.stringContaining('it has no channel mask') });
});

test.each([
  ['xxxtxxx', 'channel 4 holds only bass, like an LFE, and would play from Lrs'],
  ['xxxrxxx', 'channel 4 holds only bass'],
  ['xxxexxx', 'channel 4 holds only bass'],
  ['000t000', 'channel 4 holds only bass'],
  ['xxx0xxx', 'channel 4 alone is silent'],
  ['xxxxxxt', 'channel 7 holds only bass'],
  ['xxxxxt', 'channel 6 holds only bass, like an LFE, and would play from Rs'],
  ['xxxxxxx0', 'channel 8 alone is silent'],
])('channels %s are asked about: %s', async (kinds, cause) => {
  await expect(readSource(saved(at('in.wav'), unlabelled(kinds)))).rejects.toThrow(new RegExp(`${cause}.*--source`));
});

test('render, analyze and a pipe all ask, and take an answer', () => {
  saved(at('6.1.wav'), unlabelled('xxxtxxx'));
  expectRefusal('render 6.1.wav new.wav --layout 7.1', "they don't sound like 7.0");
  expectRefusal('analyze 6.1.wav', 'say what they are with --layout');
  for (const line of [
    'render 6.1.wav a.wav --source 5.1',
    'render 6.1.wav b.wav --layout 7.1 --source 7.0',
    'analyze 6.1.wav --layout 7.0',
  ]) {
    expect(run(line).status, line).toBe(0);
  }
  const piped = (kinds) =>
    spawnSync(process.execPath, [COMMAND, 'render', '-', '-', '--layout', '7.0'], {
      input: unlabelled(kinds, -1),
      maxBuffer: 2 ** 24,
    });
  expect(`${piped('xxxtxxx').stderr}`).toContain('channel 4 holds only bass');
  expect(piped('xxxxxxx').stdout.length).toBeGreaterThan(7 * 4 * FRAMES);
});
