// The command on Node for Windows, installed from the release's tarball by npm for Windows.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { TARBALL } from '../../bundle/systems/tarball.ts';
import { WINDOWS } from '../../bundle/systems/targets.ts';
import { ffmpeg, readWithFfmpeg, tagsOf } from '../support/files.ts';
import { askAboutPresets, fileForPage } from '../support/preview.ts';
import { differenceDb, scene } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';
import { installTarball } from './installed.ts';
import { linkWindowsTools, runOnWindows, startOnWindows, windowsNpm } from './windows-node.ts';
import { windowsPath } from './wine.ts';

const { at, write, read, json: onLinux } = workspace();
const USER = 'Żofia 音楽';
const PACKAGE = `${USER}/npm/node_modules/upstage`;
const [NODE, COMMAND] = [at('tools/node.exe'), windowsPath(at(`${PACKAGE}/dist/upstage.js`))];
const PIPELINE = windowsPath(join(import.meta.dirname, 'pipeline.js'));

/** Wine sets the user's folders itself, so Node changes them before the command starts. */
const FOLDERS = { APPDATA: 'Roaming', LOCALAPPDATA: 'Local', TEMP: 'Temp' };
const options = { cwd: at('.'), env: { WINEPATH: windowsPath(at('tools')), NODE_OPTIONS: '--require ./user.cjs' } };

/** Wine hands on the last byte of STATUS_CONTROL_C_EXIT. */
const INTERRUPTED = 0x3a;

const start = (...args) => startOnWindows([NODE, COMMAND, ...args], options);
const upstage = (...args) => start(...args).ended;
const namesIn = (folder) => readdirSync(at(folder)).sort();

async function succeeds(ended) {
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

function expectAsOnLinux(channels, input) {
  onLinux(`render ${input} linux.wav --force`);
  expect(differenceDb(channels, read('linux.wav'))).toBeLessThan(-100);
}

/** A Windows program that holds a file open, as a player would, until the test ends. */
async function hold(program) {
  const holder = startOnWindows([NODE, '-e', `${program}; console.log('held'); setInterval(() => {}, 1000)`], options);
  const release = () => holder.child.kill('SIGKILL') && holder.ended;
  onTestFinished(release);
  await vi.waitUntil(() => holder.printed().includes('held'), { timeout: 60_000 });
  return release;
}

beforeAll(async () => {
  linkWindowsTools(at('tools'));
  const folders = Object.entries(FOLDERS).map(([name, folder]) => [name, at(`${USER}/${folder}`)]);
  for (const [, folder] of folders) mkdirSync(folder, { recursive: true });
  const variables = Object.fromEntries(folders.map(([name, folder]) => [name, windowsPath(folder)]));
  writeFileSync(at('user.cjs'), `Object.assign(process.env, ${JSON.stringify(variables)});`);

  const offline = installTarball(at('linux'), at('cache'));
  const places = ['--prefix', windowsPath(at(`${USER}/npm`)), '--cache', windowsPath(at('cache'))];
  await succeeds(
    runOnWindows([NODE, windowsNpm(), 'install', '--global', ...places, ...offline, windowsPath(TARBALL)], options),
  );

  write('in.wav', scene(24000));
  ffmpeg(['-i', at('in.wav'), '-metadata', 'title=Ἀρμονία', at('in.flac')]);
  // Its index comes after more sound than FFmpeg buffers, so it can't be read without seeking.
  ffmpeg(['-stream_loop', '3', '-i', at('in.wav'), '-c:a', 'alac', at('in.m4a')]);
  ffmpeg(['-stream_loop', '600', '-i', at('in.wav'), '-c:a', 'pcm_s16le', at('long.wav')]);
}, 300_000);

test('it renders natively what Linux does', async () => {
  // Wine's shell can't run npm's launcher, so these tests start what that names.
  expect(readFileSync(at(`${USER}/npm/upstage.cmd`), 'utf8')).toContain('node_modules\\upstage\\dist\\upstage.js');
  const stdout = await succeeds(upstage('render', 'in.wav', 'out.wav', '--json'));
  expect(JSON.parse(stdout)).toMatchObject({ engine: 'native', warnings: [] });
  expectAsOnLinux(read('out.wav'), 'in.wav');
});

test('FFmpeg decodes a file whose name is in any script', async () => {
  cpSync(at('in.m4a'), at(`${USER}/شمس 🎵.m4a`));
  await succeeds(upstage('render', `${USER}\\شمس 🎵.m4a`, `${USER}\\노래.wav`));
  expectAsOnLinux(read(`${USER}/노래.wav`), 'in.m4a');
});

test.each(['in.wav', 'in.flac', 'in.m4a'])('%s goes through pipes, and leaves no temporary file', async (input) => {
  await succeeds(runOnWindows([NODE, PIPELINE, input, 'piped.wav', COMMAND, 'render', '-', '-'], options));
  expectAsOnLinux(readWithFfmpeg(at('piped.wav')), input);
  if (input === 'in.flac') expect(tagsOf(at('piped.wav')).title).toBe('Ἀρμονία');
  expect(namesIn(`${USER}/Temp`)).toEqual([]);
});

test('wildcards make a batch, which a second run finds finished', async () => {
  for (const name of [
    'reel [1]/ä.FLAC',
    'reel [1]/.hidden.flac',
    'reel [1]/other.wav',
    'reel [2]/б.flac',
    'reel 3/c.flac',
  ])
    cpSync(at('in.flac'), at(name));
  const batch = () => succeeds(upstage('render', 'reel [?]\\*.flac', '--out-dir', 'many', '--jobs', '2'));
  expect(await batch()).toContain('2 rendered, 0 finished already, 0 failed');
  expect(namesIn('many')).toEqual(['ä.wav', 'б.wav']);
  expectAsOnLinux(read('many/б.wav'), 'in.flac');
  expect(await batch()).toContain('0 rendered, 2 finished already');
  expect(await upstage('render', '*.aiff', 'none.wav')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('*.aiff'),
  });
});

test.each([
  ['one file', ['long.wav', 'stopped/out.wav']],
  ['a batch', ['long.wav', '--out-dir', 'stopped']],
])('Ctrl-C stops %s, and leaves nothing', async (_, args) => {
  mkdirSync(at('stopped'), { recursive: true });
  const { child, ended } = start('render', ...args, '--layout', '9.1.6', '--set', 'latency=zero');
  onTestFinished(() => void child.kill('SIGKILL'));
  await vi.waitUntil(() => namesIn('stopped').length > 0, { timeout: 60_000, interval: 5 });
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: INTERRUPTED, stderr: '' });
  expect(namesIn('stopped')).toEqual([]);
});

test('Ctrl-C while piped input is handed to FFmpeg leaves no temporary file', async () => {
  // Nothing outside Wine can signal a child inside it, so the command gives itself the event.
  const interrupt = `const watch = setInterval(() => {
    if (require('fs').readdirSync(process.env.TEMP).length > 0 && process.emit('SIGINT', 'SIGINT')) clearInterval(watch);
  }, 1).unref();`;
  writeFileSync(at('interrupt.cjs'), interrupt);
  const command = ['--require', './interrupt.cjs', COMMAND, 'render', '-', '-'];
  const ending = await runOnWindows([NODE, PIPELINE, 'in.m4a', 'never.wav', ...command], options);
  expect(ending).toMatchObject({ status: INTERRUPTED, stderr: '' });
  // Wine shows a deleted file until it has closed the last handle, which it does after the process has ended.
  await expect.poll(() => namesIn(`${USER}/Temp`), { timeout: 20_000 }).toEqual([]);
});

test('an output that another program has open stays whole, and the error says why', async () => {
  mkdirSync(at('held'));
  writeFileSync(at('held/out.wav'), 'old');
  await hold("fs.openSync('held/out.wav', 'r')");
  const { status, stderr } = await upstage('render', 'in.wav', 'held/out.wav', '--force');
  expect([status, stderr]).toEqual([1, expect.stringContaining('held/out.wav: another program has it open')]);
  expect([namesIn('held'), readFileSync(at('held/out.wav'), 'utf8')]).toEqual([['out.wav'], 'old']);
});

test("preview serves the page with the user's presets, and the file", async () => {
  mkdirSync(at(`${USER}/Roaming/upstage/presets`), { recursive: true });
  writeFileSync(at(`${USER}/Roaming/upstage/presets/Тише.json`), '{"format":"upstage","version":1,"parameters":{}}');
  const { child, ended, printed } = start('preview', 'in.flac', '--no-open', '--preset', 'Тише');
  onTestFinished(() => child.kill('SIGKILL') && ended);
  const [address] = await vi.waitUntil(() => /http:\S+/.exec(printed()), { timeout: 60_000 });
  expect(await askAboutPresets(address, { type: 'listPresets' })).toMatchObject([{ names: ['Тише'] }]);
  for (const name of ['C:mix', 'a\\b', 'nul']) {
    expect(await askAboutPresets(address, { type: 'deletePreset', name })).toEqual({
      failure: `this system doesn't allow a file named ${name}`,
    });
  }
  writeFileSync(at('previewed.wav'), (await fileForPage(address)).wav);
  expect(differenceDb(readWithFfmpeg(at('previewed.wav')), readWithFfmpeg(at('in.flac')))).toBeLessThan(-120);
});

test('install copies the plugins and their presets, and again in their place', async () => {
  const common = `${USER}/Local/Programs/Common`;
  await succeeds(upstage('install'));
  writeFileSync(at(`${common}/CLAP/Upstage.clap`), 'an older one');
  await succeeds(upstage('install'));
  expect([namesIn(`${common}/CLAP`), namesIn(`${common}/VST3`)].flat()).toEqual(WINDOWS.plugins);
  for (const path of ['CLAP/Upstage.clap', 'VST3/Upstage.vst3/Contents/x86_64-win/Upstage.vst3']) {
    expect(readFileSync(at(`${common}/${path}`)).equals(readFileSync(join(WINDOWS.folder, path.slice(5))))).toBe(true);
  }
  expect(existsSync(at(`${USER}/Roaming/VST3 Presets/Upstage/Upstage 5.1/dialogue.vstpreset`))).toBe(true);
});

test("an addon that won't load falls back, with the cause", async () => {
  const addon = at(`${PACKAGE}/prebuilt/windows-x64/upstage.node`);
  rmSync(addon);
  writeFileSync(addon, 'damaged');
  onTestFinished(() => cpSync(join(WINDOWS.folder, 'upstage.node'), addon));
  const { engine, warnings } = JSON.parse(await succeeds(upstage('render', 'in.wav', 'slow.wav', '--json')));
  expect([engine, warnings]).toEqual([
    'typescript',
    [expect.stringMatching(/cannot be loaded: .+upstage\.node.*TypeScript kernels were used$/)],
  ]);
  expectAsOnLinux(read('slow.wav'), 'in.wav');
});
