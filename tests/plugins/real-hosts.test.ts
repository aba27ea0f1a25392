import { execFileSync } from 'node:child_process';
import { readdirSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { music, trackPath } from '../quality/material.ts';
import { bounce, filesOfPackage, readWithFfmpeg, temporaryFolder, upstage, writeWav } from '../support/files.ts';
import { pluginBinary } from '../support/host.ts';
import { cut, differenceDb, padded, peak, RATE } from '../support/signals.ts';

function bounceInArdour(home, input, plugin, channels, parameters, env = {}) {
  const bundle = join(home, '.vst3', 'Upstage.vst3');
  expect(upstage(['install'], { env: { HOME: home } }).status).toBe(0);
  // Ardour distrusts a scan from the same second as the binary.
  for (const name of ['', ...readdirSync(bundle, { recursive: true })]) utimesSync(join(bundle, name), 1e9, 1e9);
  const options = {
    env: { PATH: process.env.PATH, HOME: home, ...env },
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 90_000,
  };
  const scanner = filesOfPackage('ardour', /\/ardour-vst3-scanner$/)[0];
  execFileSync(scanner, [bundle], { ...options, env: { ...options.env, LD_LIBRARY_PATH: dirname(scanner) } });

  const source = writeWav(join(home, 'song.wav'), input);
  const script = join(ROOT, 'tests', 'hosts', 'ardour.lua');
  const args = [script, join(home, 'session'), source, input[0].length, plugin, channels, ...parameters];
  const log = execFileSync('ardour7-lua', args.map(String), options);
  return { log, played: [...log.matchAll(/^channel: (.*)$/gm)].flatMap(([, path]) => readWithFfmpeg(path, 1)) };
}

test.each([
  ['5.1', [], []],
  ['7.1.4', [], []],
  ['7.1', ['Centre amount', 25, 'Rrs mute', 1], ['--set', 'centre-amount=25', '--set', 'mute-rrs=on']],
  ['5.1.4', ['Method', 2, 'Latency', 2], ['--set', 'method=spread', '--set', 'latency=zero']],
])('in a saved and reopened Ardour session, the VST3 matches the bounce at %s %j', (layout, parameters, settings) => {
  const folder = temporaryFolder(onTestFinished);
  const song = padded(cut(music(trackPath(11)), 0, 3 * RATE), RATE / 4, RATE / 4);
  const bounced = bounce(folder, song, ['--layout', layout, ...settings]);
  const { played } = bounceInArdour(folder, song, `Upstage ${layout}`, bounced.length, parameters);
  expect(peak(played[4])).toBeGreaterThan(0.01);
  expect(differenceDb(played, bounced)).toBeLessThan(-120);
});

test('Ardour learns of a new latency while it runs, and compensates for it', () => {
  const folder = temporaryFolder(onTestFinished);
  const song = padded(cut(music(trackPath(11)), 0, RATE), RATE / 4, RATE / 4);
  const bounced = bounce(folder, song, ['--set', 'method=spread', '--set', 'latency=live']);
  const { log, played } = bounceInArdour(folder, song, 'Upstage 5.1', 6, ['Method', 2], { LIVE_LATENCY: '1' });
  expect(log).toContain('latency: 240');
  expect(differenceDb(played, bounced)).toBeLessThan(-120);
});

test('Ardour lists an installed factory preset, which replaces the sound and leaves the latency', () => {
  const folder = temporaryFolder(onTestFinished);
  const song = padded(cut(music(trackPath(11)), 0, RATE), RATE / 4, RATE / 4);
  const bounced = bounce(folder, song, ['--preset', 'spread', '--set', 'latency=zero']);
  const { played } = bounceInArdour(folder, song, 'Upstage 5.1', 6, ['L mute', 1, 'Latency', 2], { PRESET: 'spread' });
  expect(differenceDb(played, bounced)).toBeLessThan(-120);
});

test("Qtractor's scanner lists the five CLAP plugins, with their channels", () => {
  const scanner = filesOfPackage('qtractor', /\/qtractor_plugin_scan$/)[0];
  const lines = execFileSync(scanner, { input: `CLAP:${pluginBinary('clap')}\n`, encoding: 'utf8' });
  expect(lines.match(/^CLAP\|[^|]*\|[^|]*/gm)).toEqual([
    'CLAP|Upstage Stereo|2:2',
    'CLAP|Upstage 5.1|2:6',
    'CLAP|Upstage 7.1|2:8',
    'CLAP|Upstage 5.1.4|2:10',
    'CLAP|Upstage 7.1.4|2:12',
  ]);
});
