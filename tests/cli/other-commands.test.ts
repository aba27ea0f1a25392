import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BUILD, COMMAND } from '../../bundle/project.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { readState } from '../../dsp-ts/settings/state.ts';
import { temporaryFolder, upstage, writeWav } from '../support/files.ts';
import { pluginBinary } from '../support/host.ts';
import { sine } from '../support/signals.ts';

const json = (command) => JSON.parse(upstage([command, '--json']).stdout);

test('params lists the table', () => {
  expect(json('params')).toEqual(PARAMETERS);
  const { stdout } = upstage(['params']);
  expect(stdout).toMatch(/^lfe-crossover +40 to 200 Hz +80 Hz +\w/m);
  expect(stdout).toMatch(/^trim-SPEAKER .*SPEAKER is one of l r c lfe/ms);
});

test('a report that a full disk loses is an error, and one that its reader leaves is none', () => {
  const cwd = temporaryFolder(onTestFinished);
  writeWav(join(cwd, 'in.wav'), [sine(999, 1000, 0.1)]);
  const shell = (line) =>
    spawnSync('bash', ['-o', 'pipefail', '-c', `"$0" "$1" ${line}`, process.execPath, COMMAND], {
      cwd,
      encoding: 'utf8',
    });
  const stderr = 'upstage: cannot write to standard output: no space left on device\n';
  for (const line of ['analyze in.wav --json', 'render in.wav --out-dir out --json', 'render in.wav -'])
    expect(shell(`${line} >/dev/full`), line).toMatchObject({ status: 1, stderr });
  expect(shell('params | true')).toMatchObject({ status: 0, stderr: '' });
});

test('presets lists presets that are valid files', () => {
  const presets = json('presets');
  expect(presets.map(({ name }) => name)).toEqual(
    'natural dialogue classic spread spread-dynamic widen mono-bands mono-room film matrix music ambience'.split(' '),
  );
  for (const preset of presets) expect(readState(JSON.stringify(preset))).toHaveLength(PARAMETERS.length);
  expect(upstage(['presets']).stdout).toMatch(/^dialogue .*lfe-level=off/m);
});

test("a user's preset is listed and can be named, and a broken one is left out with a warning", () => {
  const home = temporaryFolder(onTestFinished);
  const folder = join(home, '.config', 'upstage', 'presets');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'My mix.json'), '{"format":"upstage","version":1,"parameters":{"output-gain":-6}}');
  writeFileSync(join(folder, 'broken.json'), '{"format":"upstage","version":1,"parameters":{"gain":-6}}');
  const options = { env: { HOME: home }, cwd: home };
  const { status, stdout, stderr } = upstage(['presets'], options);
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/My mix .*output-gain=-6\n$/),
    expect.stringMatching(/broken.json: unknown parameter "gain"/),
  ]);
  writeWav(join(home, 'in.wav'), [sine(4800, 1000, 1)]);
  const rendered = upstage(
    ['render', 'in.wav', 'out.wav', '--layout', 'mono', '--preset', 'my MIX', '--json'],
    options,
  );
  expect(JSON.parse(rendered.stdout).peakDb).toBeCloseTo(-6, 0);
});

test('layouts lists channels, masks and order', () => {
  expect(json('layouts')).toContainEqual({ name: '2.1', channels: 3, speakers: ['L', 'R', 'LFE'], wavMask: 0xb });
  expect(upstage(['layouts']).stdout).toMatch(/^7\.1\.4 +12 +0x2D63F +L R C LFE Lrs Rrs Ls Rs Ltf Rtf Ltr Rtr$/m);
});

test("install copies both plugins to the user's folders, and replaces them without writing into the old files", () => {
  const home = temporaryFolder(onTestFinished);
  const install = () => expect(upstage(['install'], { env: { HOME: home } }).status).toBe(0);
  const installed = (format) => join(home, `.${format}`, relative(BUILD, pluginBinary(format)));
  install();
  const old = statSync(installed('clap')).ino;
  install();
  expect(statSync(installed('clap')).ino).not.toBe(old);
  for (const format of ['clap', 'vst3']) {
    expect(readFileSync(installed(format)).equals(readFileSync(pluginBinary(format)))).toBe(true);
    expect(readdirSync(dirname(installed(format)))).toContain('upstage-editor');
  }
  expect(readdirSync(join(home, '.clap'))).toEqual(['Upstage.clap', 'upstage-editor']);
  expect(readdirSync(join(home, '.vst3'))).toEqual(['Upstage.vst3', 'presets']);
});

test('install without a build says how to make one', () => {
  const home = temporaryFolder(onTestFinished);
  const command = join(home, 'dist', 'upstage.mjs');
  cpSync(COMMAND, command);
  const { status, stderr } = upstage(['install'], { command, env: { HOME: home } });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('npm run build') });
  expect(readdirSync(home)).toEqual(['dist']);
});
