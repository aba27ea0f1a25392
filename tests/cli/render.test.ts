import { cpSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import {
  bounce,
  ffmpeg,
  onTerminal,
  probe,
  readWav,
  readWithFfmpeg,
  temporaryFolder,
  upstage,
  writeWav,
} from '../support/files.ts';
import { cut, differenceDb, noise, peak, RATE, scene, silence } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const input = scene(20001);
let folder;
let source;
let output;

beforeEach(() => {
  folder = temporaryFolder(onTestFinished);
  source = writeWav(join(folder, 'in.wav'), input);
  output = join(folder, 'out.wav');
});

function expectUpmix(channels, of, layout, settings = {}, withinDb = -120) {
  expect(differenceDb(channels, Object.values(upmix(of, layout, settings)))).toBeLessThan(withinDb);
}

test.each([
  ['mono', 1, 0x4],
  ['stereo', 2, 0x3],
  ['2.1', 3, 0xb],
  ['3.0', 3, 0x7],
  ['quad', 4, 0x33],
  ['5.0', 5, 0x37],
  ['5.1', 6, 0x3f],
  ['7.0', 7, 0x637],
  ['7.1', 8, 0x63f],
  ['5.1.2', 8, 0x503f],
  ['5.1.4', 10, 0x2d03f],
  ['7.1.2', 10, 0x63f],
  ['7.1.4', 12, 0x2d63f],
  ['9.1.6', 16, 0x2d6ff],
])('%s is %d float channels with the right mask, lined up with the input', (layout, channels, mask) => {
  expect(upstage(['render', source, output, '--layout', layout])).toMatchObject({ status: 0, stderr: '' });
  expect(probe(output)).toMatchObject({ channels, codec_name: 'pcm_f32le', sample_rate: '48000' });
  expect(readFileSync(output).readUInt32LE(40)).toBe(mask);
  expectUpmix(readWithFfmpeg(output, channels), input, layout);
});

test.each(['pcm_s16le', 'pcm_s24le', 'pcm_s32le', 'pcm_f32le'])('reads %s', (codec) => {
  writeWav(source, input, { codec, layout: 'stereo' });
  expect(upstage(['render', source, output]).status).toBe(0);
  expectUpmix(readWav(output), readWav(source), '5.1');
});

test.each([
  ['16', -86],
  ['24', -144],
])('writes %s bits, within half a step and any dither, in a file of even size', (bits, withinDb) => {
  expect(upstage(['render', source, output, '--layout', '3.0', '--bit-depth', bits]).status).toBe(0);
  expect(probe(output).codec_name).toBe(`pcm_s${bits}le`);
  expectUpmix(readWav(output), input, '3.0', {}, withinDb);
  const bytes = readFileSync(output);
  expect([bytes.length % 2, bytes.readUInt32LE(4) + 8]).toEqual([0, bytes.length]);
});

test.each([0, 1, 14336, 16384])('keeps a length of %d frames', (frames) => {
  const short = cut(input, 0, frames);
  expectUpmix(bounce(folder, short, []), short, '5.1');
});

test.each([8000, 44100, 768000])('keeps a sample rate of %d Hz', (rate) => {
  const expected = Object.values(upmix(input, '5.1', {}, { rate }));
  expect(differenceDb(bounce(folder, input, [], { rate }), expected)).toBeLessThan(-120);
  expect(probe(join(folder, 'bounce.wav')).sample_rate).toBe(String(rate));
});

test('--set goes on top of --preset, and the last one wins', () => {
  const args = ['--preset', 'dialogue', '--set', 'trim-c=1', '--set', 'trim-c=-3dB', '--set', 'lfe-level=-9'];
  const { parameters } = JSON.parse(upstage(['presets', '--json']).stdout).find(({ name }) => name === 'dialogue');
  expectUpmix(bounce(folder, input, args), input, '5.1', { ...parameters, 'trim-c': -3, 'lfe-level': -9 });
});

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-8 with CRLF', (text) => Buffer.from(text.replaceAll(',', ',\r\n'))],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
])('reads a preset file in %s', (_, encode) => {
  const parameters = { 'surround-amount': 30, 'exact-downmix': false };
  const preset = join(folder, 'mine.json');
  writeFileSync(preset, encode(JSON.stringify({ format: 'upstage', version: 1, parameters })));
  expectUpmix(bounce(folder, input, ['--preset', preset]), input, '5.1', parameters);
});

test('takes values and names as people type them', () => {
  const sets = ['Trim-C=-3dB', 'widen-corner=2k', 'output-gain=0,5', 'BASS-REDIRECT=On'].flatMap((text) => [
    '--set',
    text,
  ]);
  const args = [...sets, '--preset', 'Natural', '--layout', 'Quad', '--bit-depth', '32F', '--order', 'WAV'];
  const settings = { 'trim-c': -3, 'widen-corner': 2000, 'output-gain': 0.5, 'bass-redirect': true };
  expectUpmix(bounce(folder, input, args), input, 'quad', settings);
});

test('--json reports what was written', () => {
  const report = JSON.parse(upstage(['render', source, output, '--layout', 'quad', '--json']).stdout);
  expect(report).toMatchObject({ speakers: ['L', 'R', 'Ls', 'Rs'], frames: 20001, engine: 'native', warnings: [] });
  expect(report.peakDb).toBeCloseTo(20 * Math.log10(peak(...readWav(output))), 1);
});

test('a recording that was cut short gives what is there, with a warning', () => {
  truncateSync(source, statSync(source).size - 8 * 1000 - 3);
  expect(upstage(['render', source, output]).stderr).toContain('it holds 19000 of 20001 frames');
  expectUpmix(readWav(output), cut(input, 0, 19000), '5.1');
});

test('a file that was streamed, and has no sizes, is read to its end', () => {
  writeFileSync(source, ffmpeg(['-i', source, '-c:a', 'pcm_f32le', '-f', 'wav', '-']));
  expect(upstage(['render', source, output])).toMatchObject({ status: 0, stderr: '' });
  expectUpmix(readWav(output), input, '5.1');
});

test('without a native build it uses the TypeScript kernels, and says so', () => {
  const command = join(folder, 'dist', 'upstage.mjs');
  cpSync(COMMAND, command);
  const { stdout, stderr } = upstage(['render', source, output, '--layout', '7.1.4', '--json'], { command });
  expect(stderr).toMatch(/no native build.*TypeScript kernels/);
  expect(JSON.parse(stdout).engine).toBe('typescript');
  expectUpmix(readWav(output), input, '7.1.4', {}, -100);
});

test('a terminal gets a progress bar', () => {
  writeWav(source, [silence(RATE), silence(RATE)]);
  expect(onTerminal('render in.wav out.wav', folder)).toMatch(/░ 0%.*out\.wav: 5\.1 .* silent/s);
});

const bed = (channels) => Array.from({ length: channels }, (_, i) => noise(20001, i + 1));

test.each([
  ['mono', 1, 'stereo'],
  ['mono', 1, '7.1.4'],
  ['5.0', 5, '7.1'],
  ['5.1', 6, '5.1'],
  ['5.1', 6, '5.1.4'],
  ['7.0', 7, '7.1.2'],
  ['7.1', 8, '9.1.6'],
])('a %s file of %d channels goes to %s', (name, channels, layout) => {
  // FFmpeg would call seven channels 6.1.
  writeWav(source, bed(channels), { layout: name });
  const { stdout, stderr } = upstage(['render', source, output, '--layout', layout, '--json']);
  expect([JSON.parse(stdout), stderr]).toMatchObject([{ source: name, layout }, '']);
  expectUpmix(readWav(output), bed(channels), layout, { source: name });
});

test('a source that leaves channels out is a warning', () => {
  const { status, stderr } = upstage(['render', source, output, '--set', 'source=mono']);
  expect([status, stderr]).toEqual([0, expect.stringContaining('source=mono takes only a part of it')]);
  expectUpmix(readWav(output), [input[0]], '5.1');
});

test.each([
  [2, '5.1.4', [], '5.1.4'],
  [2, 'stereo', [], '7.1.4'],
  [2, 'stereo', ['--set', 'monitor-layout=quad'], 'quad'],
  [6, 'stereo', [], '7.1.4'],
])('for headphones, %d channels at --layout %s %j give two, of %s', (channels, layout, options, room) => {
  writeWav(source, bed(channels));
  const args = ['render', source, output, '--layout', layout, '--set', 'monitor=binaural', '--json', ...options];
  expect(JSON.parse(upstage(args).stdout)).toMatchObject({ layout: 'stereo', monitorLayout: room });
  const { L, R } = upmix(bed(channels), room, { monitor: 'binaural', 'monitor-layout': room });
  expect(differenceDb(readWav(output), [L, R])).toBeLessThan(-120);
});
