import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder, upstage } from '../support/files.ts';
import { startPreview } from '../support/preview.ts';

/** `fetch` would tidy the path first. */
const statusOf = ({ hostname, port }, path) =>
  new Promise((resolve, reject) => {
    get({ hostname, port, path }, (response) => resolve(response.resume().statusCode)).on('error', reject);
  });

test('the server listens on loopback only, and serves the page and the file and nothing else', async () => {
  const folder = temporaryFolder(onTestFinished);
  for (const name of ['song.wav', 'other.wav']) writeFileSync(join(folder, name), name);
  const address = new URL(await startPreview([join(folder, 'song.wav'), '--no-open']));
  const sockets = execFileSync('ss', ['-Hltn', `sport = :${address.port}`], { encoding: 'utf8' });
  expect(sockets.match(/\S+:\d+/g)).toEqual([`127.0.0.1:${address.port}`]);

  expect(await (await fetch(address)).text()).toContain('"fileName":"song.wav"');
  expect(await (await fetch(`${address}file`)).text()).toBe('song.wav');
  const own = address.pathname;
  for (const path of ['/', '/file', `${own}other.wav`, `${own}file/../other.wav`, `${own}upstage.js`]) {
    expect(await statusOf(address, path), path).toBe(404);
  }
  expect((await fetch(`${address}file`, { method: 'DELETE' })).status).toBe(404);

  rmSync(join(folder, 'song.wav'));
  expect(await (await fetch(`${address}file`)).text()).toBe('no such file or directory');
  expect(upstage(['preview', '--no-open', '--port', address.port]).stderr).toContain('address already in use');
});

test('it opens the address in the browser', async () => {
  const folder = temporaryFolder(onTestFinished);
  const opened = join(folder, 'opened');
  writeFileSync(join(folder, 'xdg-open'), `#!/bin/sh\nprintf %s "$1" > ${opened}\n`, { mode: 0o755 });
  const address = await startPreview([], { PATH: folder });
  await expect.poll(() => existsSync(opened) && readFileSync(opened, 'utf8'), { timeout: 30_000 }).toBe(address);
});

test.each([
  [['missing.wav'], 'cannot read missing.wav: no such file'],
  [['.'], 'it is a folder'],
  [['--layout', '22.2'], 'unknown layout'],
  [['--port', 'http'], '--port takes 0 to 65535'],
  [['--set', 'method=best'], 'method takes natural'],
])('preview %j is refused before anything is served', (args, cause) => {
  const { status, stdout, stderr } = upstage(['preview', '--no-open', ...args], { timeout: 30_000 });
  expect({ status, stdout, stderr }).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(cause) });
});
