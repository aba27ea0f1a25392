import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { readState } from '../../dsp-ts/settings/state.ts';
import { readSource, render, saved } from '../support/in-process.ts';
import { chunk, fmt, joined, numbered, riff, words } from '../support/riff.ts';
import { workspace } from '../support/workspace.ts';

const { at, expectRefusal } = workspace();
const attempt = (bytes, options = {}) => render(saved(at('in.wav'), bytes), at('out.wav'), options);
const MEBIBYTE = 2 ** 20;

test.each([
  ['it has 257 channels, and the limit is 256', numbered(257)],
  ['its header gives no channels', numbered(0)],
  ['768001 Hz, is outside 1000 to 768000', numbered(2, { rate: 768001 })],
  ['999 Hz, is outside', numbered(2, { rate: 999 })],
  ['no fmt chunk among its first 10000', numbered(2, { before: Array(10000).fill(chunk('JUNK', '')) })],
  [
    'its bext chunk claims 4000000000 bytes, more than the file holds',
    numbered(2, { before: [chunk('bext', '', { size: 4e9 })] }),
  ],
])('refuses: %s', async (cause, bytes) => {
  await expect(attempt(bytes)).rejects.toThrow(cause);
});

test('the limits themselves are taken', async () => {
  const bytes = numbered(256, { rate: 768000, after: [chunk('id3 ', Buffer.alloc(16 * MEBIBYTE))] });
  expect((await readSource(saved(at('in.wav'), bytes), { source: 'stereo' })).rate).toBe(768000);
  expect((await attempt(numbered(2, { after: [chunk('id3 ', Buffer.alloc(16 * MEBIBYTE))] }))).frames).toBe(4);
});

test.each([
  ['metadata', 'id3 ', 16 * MEBIBYTE],
  ['iXML', 'iXML', MEBIBYTE / 2],
])('%s past its limit is refused, unless it is left out', async (what, id, limit) => {
  const bytes = numbered(2, { after: [chunk(id, Buffer.alloc(limit + 1, ' '))] });
  await expect(attempt(bytes)).rejects.toThrow(
    `its ${what} has ${limit + 1} bytes, and the limit is ${limit}; --no-metadata`,
  );
  expect((await attempt(bytes, { metadata: false })).frames).toBe(4);
});

test('headers that claim gigabytes allocate nothing', async () => {
  const spies = ['alloc', 'allocUnsafe'].map((name) => vi.spyOn(Buffer, name));
  onTestFinished(() => void vi.restoreAllMocks());
  const huge = (id) => chunk(id, 'abcd', { size: 4e9 });
  const ds64 = chunk('ds64', words([8, 2 ** 50], [8, 2 ** 50], [8, 2 ** 48], [4, 2 ** 31]));
  const common = chunk('COMM', Buffer.from('0002ffffffff0010400ebb80000000000000', 'hex'), { big: true });
  for (const bytes of [
    riff([fmt(), huge('data')]),
    riff([ds64, fmt(), chunk('data', 'abcd', { size: -1 })], { id: 'RF64', size: -1 }),
    ...['bext', 'iXML', 'LIST', 'chna'].map((id) => numbered(2, { frames: 1, after: [huge(id)] })),
    joined('FORM\xff\xff\xff\xffAIFF', common, 'SSND\xff\xff\xff\xf0', Buffer.alloc(12)),
  ]) {
    expect((await attempt(bytes)).frames).toBe(1);
  }
  const sparse = numbered(2, { after: [huge('LIST')] });
  truncateSync(saved(at('sparse.wav'), sparse), 5e9);
  await expect(render(at('sparse.wav'), at('out.wav'))).rejects.toThrow('its metadata has 4000000000 bytes');
  expect(Math.max(...spies.flatMap((spy) => spy.mock.calls.map(([size]) => size)))).toBeLessThan(MEBIBYTE);
});

test('a pipe past the limits is refused before it ends', async () => {
  const child = spawn(process.execPath, [COMMAND, 'render', '-', at('new.wav')]);
  onTestFinished(() => void child.kill());
  child.stdin.on('error', () => {}).write(joined(numbered(300), Buffer.alloc(70000)));
  const [[message], [status]] = await Promise.all([once(child.stderr, 'data'), once(child, 'exit')]);
  expect([status, String(message)]).toEqual([1, expect.stringContaining('it has 300 channels')]);
});

test('a preset has a limit on its size and on its nesting, which brackets in text do not count toward', () => {
  const preset = (notes) => `{"format":"upstage","version":1,"parameters":{},"notes":${notes}}`;
  const nested = (depth) => preset('['.repeat(depth) + ']'.repeat(depth));
  for (const text of [nested(63), preset(JSON.stringify(`\\"${'['.repeat(99)}`))])
    expect(readState(text)).toEqual(readState(preset(0)));
  expect(() => readState(nested(64))).toThrow('nested at most 64 levels');
  saved(at('in.wav'), numbered(2));
  saved(at('deep.json'), nested(400000));
  saved(at('large.json'), preset(0).padEnd(MEBIBYTE + 1));
  expectRefusal('render in.wav new.wav --preset deep.json', 'nested at most 64 levels');
  expectRefusal('render in.wav new.wav --preset large.json', 'at most 1048576 bytes');
});
