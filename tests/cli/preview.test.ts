import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ffmpeg, readWithFfmpeg, temporaryFolder, upstage, writeWav } from '../support/files.ts';
import { askAboutPresets, fileForPage, startPreview } from '../support/preview.ts';
import { differenceDb, RATE, sine } from '../support/signals.ts';

/** `fetch` would tidy the path first, and set the host itself. */
const statusOf = ({ hostname, port }, path, { body, ...options } = {}) =>
  new Promise((resolve, reject) => {
    request({ hostname, port, path, ...options }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(body);
  });

const tones = (count) => Array.from({ length: count }, (_, i) => sine(RATE / 4, 100 + 100 * i));
const presetText = (amount) =>
  JSON.stringify({ format: 'upstage', version: 1, parameters: { 'centre-amount': amount } });
const saving = (name, amount, replace = false) => ({ type: 'savePreset', name, text: presetText(amount), replace });

test('the server listens on loopback only, and serves the page and the file and nothing else', async () => {
  const folder = temporaryFolder(onTestFinished);
  for (const name of ['song.wav', 'other.wav']) writeWav(join(folder, name), tones(2));
  const address = new URL(await startPreview([join(folder, 'song.wav'), '--no-open']));
  const sockets = execFileSync('ss', ['-Hltn', `sport = :${address.port}`], { encoding: 'utf8' });
  expect(sockets.match(/\S+:\d+/g)).toEqual([`127.0.0.1:${address.port}`]);

  expect(await (await fetch(address)).text()).toContain('"fileName":"song.wav"');
  expect(await fileForPage(address)).toMatchObject({ layout: 'stereo', warnings: [] });
  const own = address.pathname;
  for (const path of ['/', '/file', `${own}other.wav`, `${own}file/../other.wav`, `${own}upstage.js`]) {
    expect(await statusOf(address, path), path).toBe(404);
  }
  expect((await fetch(`${address}file`, { method: 'DELETE' })).status).toBe(404);

  rmSync(join(folder, 'song.wav'));
  expect((await fileForPage(address)).failure).toContain('no such file or directory');
  expect(upstage(['preview', '--no-open', '--port', address.port]).stderr).toContain('address already in use');
});

test('it takes writes only from its own page, and only to the presets folder', async () => {
  const config = temporaryFolder(onTestFinished);
  const presets = join(config, 'upstage', 'presets');
  const address = new URL(await startPreview(['--no-open'], { XDG_CONFIG_HOME: config }));
  const { origin, port, pathname } = address;
  const post = (headers, path = `${pathname}presets`) =>
    statusOf(address, path, { method: 'POST', headers, body: JSON.stringify(saving('mix', 10)) });
  expect([
    await post({}),
    await post({ Origin: 'null' }),
    await post({ Origin: 'http://other.invalid' }),
    await post({ Origin: `http://other.invalid:${port}`, Host: `other.invalid:${port}` }),
    await post({ Origin: origin }, `/${'0'.repeat(32)}/presets`),
    await statusOf(address, pathname, { headers: { Host: 'other.invalid' } }),
  ]).toEqual([403, 403, 403, 403, 404, 403]);

  const ask = (message) => askAboutPresets(address.href, message);
  const outside = join(config, 'outside.json');
  writeFileSync(outside, presetText(1));
  for (const name of ['../../outside', outside.slice(0, -5), '', '.hidden', 'a\0b']) {
    for (const message of [saving(name, 10, true), { type: 'loadPreset', name }, { type: 'deletePreset', name }])
      expect((await ask(message)).failure, name).toContain("a name can't");
  }
  expect(await ask({ ...saving('mix', 10), text: 'no preset' })).toHaveProperty('failure');
  expect(existsSync(presets)).toBe(false);

  mkdirSync(presets, { recursive: true });
  symlinkSync(outside, join(presets, 'link.json'));
  expect((await ask(saving('link', 20))).failure).toBe('there is a preset of that name already');
  expect(await ask(saving('link', 20, true))).toMatchObject([{ type: 'saved' }, { names: ['link'] }]);
  expect([readdirSync(presets), readFileSync(outside, 'utf8')]).toEqual([['link.json'], presetText(1)]);
});

test('it reads what render reads, on the same speakers, and refuses the rest in the same words', async () => {
  const folder = temporaryFolder(onTestFinished);
  const at = (name) => join(folder, name);
  const bed = tones(7);
  writeWav(at('6.1.wav'), bed, { layout: '6.1' });
  const address = await startPreview([at('6.1.wav'), '--source', '5.1', '--no-open']);
  const dropped = (name) => fileForPage(address, new File([readFileSync(at(name))], name));
  const channelsOf = ({ wav }) => {
    writeFileSync(at('sent.wav'), wav);
    return readWithFfmpeg(at('sent.wav'));
  };
  const declared = await fileForPage(address);
  expect(declared).toMatchObject({ layout: '5.1', warnings: [expect.stringContaining('5.1 takes only')] });
  expect(differenceDb(channelsOf(declared), bed.slice(0, 6))).toBe(-200);

  writeWav(at('5.1.wav'), tones(6), { layout: '5.1' });
  writeWav(at('stereo.wav'), tones(2));
  for (const [from, name] of [
    ['stereo', 'song.aiff'],
    ['5.1', 'film.ac3'],
  ]) {
    ffmpeg(['-i', at(`${from}.wav`), at(name)]);
    const args = ['render', name, 'dry.wav', '--layout', from, '--set', 'bypass=on', '--force'];
    expect(upstage(args, { cwd: folder }).status).toBe(0);
    const sent = await dropped(name);
    expect(sent.layout).toBe(from);
    expect(differenceDb(channelsOf(sent), readWithFfmpeg(at('dry.wav'))), name).toBeLessThan(-120);
  }

  for (const layout of ['3.1', '4.0']) writeWav(at(`${layout}.wav`), tones(4), { layout });
  for (const name of ['3.1.wav', '4.0.wav', '6.1.wav']) {
    const { failure } = await dropped(name);
    expect(upstage(['render', name, 'refused.wav'], { cwd: folder }).stderr).toContain(failure);
  }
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
