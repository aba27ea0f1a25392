import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { music, speech, trackPath } from '../quality/material.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { correlation, cut, noise, RATE, scaled, silence } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, run, json, onTerminal, expectRefusal } = workspace();
const [voice] = cut([speech()], 0, 4 * RATE);
write('voice.wav', [voice]);
write('mix.wav', music(trackPath(11)));
write('silent.wav', [silence(RATE)]);
write('dither.wav', [noise(RATE, 1, 2 ** -16)], { codec: 'pcm_s16le' });
write('empty.wav', [silence(0)]);
write('silent2.wav', [silence(RATE), silence(RATE)]);
write('cancelling.wav', [voice, scaled(voice, -1)]);
write('bed.wav', Array(6).fill(voice));

const tune = (options, input = 'voice.wav') => `tune ${input} --output room.json --force ${options}`.trim();
const preset = () => readFileSync(at('room.json'), 'utf8');

test('the table has each target beside its result, and two runs write the same preset', () => {
  const line = tune('--correlation 0,55 --first-reflection 30ms+-0.1');
  const { status, stdout, stderr } = run(line);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^correlation +0\.550 ± 0\.01 +0\.550 +met$/m);
  expect(stdout).toMatch(/^first-reflection +30\.0 ± 0\.1 ms +30\.0 ms +met$/m);
  expect(stdout).toMatch(/^width +0\.\d+$/m);
  const first = preset();
  expect([run(line).stdout, preset()]).toEqual([stdout, first]);
});

test.each(FORMATS)('the %s plugin loads the preset, and gives mono on a stereo bus its correlation', async (format) => {
  const { parameters } = json(tune('--correlation 0.3'));
  expect(JSON.parse(preset())).toEqual({ format: 'upstage', version: 1, parameters });
  const plugin = await openPlugin(format, 'Upstage Stereo');
  expect(await plugin.load(preset())).toBe(true);
  await plugin.activate();
  expect(correlation(...(await plugin.playAligned([voice, voice])))).toBeCloseTo(0.3, 2);
});

test('a target that is out of reach is named with the nearest result, and the others are still met', () => {
  const { figures, warnings } = json(tune('--correlation 0.7 --width 0.95'));
  expect(figures.correlation).toEqual({ target: 0.7, tolerance: 0.01, reached: expect.closeTo(0.7, 3), met: true });
  expect(figures.width).toMatchObject({ target: 0.95, met: false });
  const nearest = figures.width.reached.toFixed(2).slice(0, 3);
  expect(warnings).toEqual([
    expect.stringContaining(`width, 0.950 ± 0.05, is out of reach; the nearest result is ${nearest}`),
  ]);
  expect(run(tune('--correlation -1'))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^correlation .* -0\.9\d\d +MISSED$/m),
    stderr: expect.stringContaining('the target for correlation'),
  });
});

test('a reference without a distinct reflection still gives its correlation, balance and width', () => {
  const { stdout } = run(tune('--like mix.wav'));
  for (const name of ['correlation', 'balance', 'width']) expect(stdout).toMatch(new RegExp(`^${name} .* ± `, 'm'));
  expect(stdout).toContain('No reflection stands out in the reference');
});

test('the same signal on two channels is mono', () => {
  write('twice.wav', [voice, voice]);
  expect(json(tune('', 'twice.wav')).parameters).toEqual(json(tune('')).parameters);
});

test('a terminal gets a progress bar', () => {
  expect(onTerminal(tune(''))).toMatch(/░ 0%.*room\.json: a mono room/s);
});

test.each([
  ['silent.wav', 'silent.wav: it is silent, so there is nothing to tune'],
  ['dither.wav', 'it is silent'],
  ['empty.wav', 'it is silent'],
  ['mix.wav', 'its two channels differ, and tune takes mono'],
  ['bed.wav', 'it has 6 channels, and tune takes mono'],
  ['voice.wav --like silent2.wav', 'silent2.wav: it is silent, so there is nothing to match'],
  ['voice.wav --like cancelling.wav', 'cancelling.wav: its channels cancel'],
  ['voice.wav --like voice.wav', 'it is mono, and it must be stereo'],
  ['voice.wav --like missing.wav', 'cannot read missing.wav: no such file'],
  ['voice.wav --correlation 1.5', '--correlation takes -1 to 1, not "1.5"'],
  ['voice.wav --width 0.5+-0', 'the tolerance of --width takes 0.001 to 1'],
  ['voice.wav --loudness -23', 'For LUFS, use render --loudness'],
  ['voice.wav --first-reflection 50 --reverb-delay 20', "can't be shorter than --first-reflection"],
  ['voice.wav --weight 11', '--weight takes 0 to 10'],
  ['voice.wav --material drums', 'music, speech'],
])('refuses %s', (words, cause) => {
  expectRefusal(`tune --output new.json ${words}`, cause);
});

test('it needs an output, replaces one only with --force, and never an input', () => {
  expectRefusal('tune voice.wav', "required option '--output");
  expectRefusal('tune voice.wav --output silent.wav', '--force replaces it');
  expectRefusal('tune voice.wav --like mix.wav --output mix.wav --force', 'it is the input file');
});
