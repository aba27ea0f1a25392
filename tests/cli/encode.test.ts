import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { music, speech, trackPath } from '../quality/material.ts';
import { probe } from '../support/files.ts';
import {
  correlation,
  cut,
  db,
  differenceDb,
  energy,
  impulse,
  minus,
  noise,
  padded,
  peak,
  plus,
  RATE,
  scaled,
  silence,
  sine,
} from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const song = cut(music(trackPath(26)), 0, 4 * RATE + 1);
const voice = speech().slice(0, 4 * RATE);

function roundTrip(stereo, options = {}) {
  write('in.wav', stereo, options);
  const encoded = json('encode in.wav mono.wav --force');
  json('decode mono.wav out.wav --force');
  return { ...encoded, input: read('in.wav'), output: read('out.wav') };
}

/** A mono float file with this chunk after its samples. */
function writeWithChunk(name, signal, text, size = Buffer.byteLength(text)) {
  const header = Buffer.from('upst0000');
  header.writeUInt32LE(size, 4);
  const bytes = Buffer.concat([readFileSync(write(name, signal)), header, Buffer.from(text)]);
  bytes.writeUInt32LE(bytes.length - 8, 4);
  writeFileSync(at(name), bytes);
}

test.each([
  ['16-bit music', song, { codec: 'pcm_s16le', rate: 44100 }],
  ['float music above full scale', song.map((channel) => scaled(channel, 16))],
  ['the same signal twice', [voice, voice]],
  ['a panned voice', [voice, scaled(voice, 0.3)]],
  ['music that is mostly out of phase', [song[0], scaled(song[1], -1)]],
])('%s keeps its mono sum and its correlation', (_, stereo, options) => {
  const { input, output, warnings } = roundTrip(stereo, options);
  expect(db(energy(minus(plus(...output), plus(...input))) / energy(plus(...input)))).toBeLessThan(-130);
  expect(correlation(...output)).toBeCloseTo(correlation(...input), 2);
  expect(warnings).toEqual(peak(...output) > 1 ? [expect.stringContaining('the output passes full scale')] : []);
});

test('the encoded file is plain PCM of half the sum, so full scale does not clip', () => {
  const loud = [sine(4801, 440, 0.999), sine(4801, 441, 0.999)];
  const { input } = roundTrip(loud, { codec: 'pcm_s16le' });
  expect(probe(at('mono.wav'))).toMatchObject({ channels: 1, codec_name: 'pcm_s24le', duration_ts: 4801 });
  expect(differenceDb(read('mono.wav'), [scaled(plus(...input), 0.5)])).toBe(-200);
  const bytes = readFileSync(at('mono.wav'));
  expect([bytes.readUInt16LE(20), bytes.readUInt32LE(4) + 8]).toEqual([1, bytes.length]);
  expect(run('encode in.wav mono.wav --force --bit-depth 16').stdout).toMatch(/^mono\.wav: mono, 0\.1 s.*correlation/s);
  expect(probe(at('mono.wav')).codec_name).toBe('pcm_s16le');
});

test('silence, a file of no frames, and sound on one side all come back with their sum', () => {
  for (const stereo of [
    [silence(99), silence(99)],
    [silence(0), silence(0)],
    [voice, silence(voice.length)],
  ]) {
    expect(differenceDb([plus(...roundTrip(stereo).output)], [plus(...stereo)])).toBeLessThan(-120);
  }
});

test('with hiss that comes and goes in the side signal, the result is steady, and its pauses are silent', () => {
  const clean = padded(Object.values(upmix([song[0]], 'stereo', preset('mono-room'))), 0, RATE);
  const hiss = noise(clean[0].length, 3, 0.03).map((sample, i) => sample * (1 + Math.sin(i / 12000)) ** 2);
  const { input, output, warnings } = roundTrip([plus(clean[0], hiss), minus(clean[1], hiss)]);
  const bySecond = (pair) => [0, 1, 2, 3].map((s) => correlation(...cut(pair, s * RATE, (s + 1) * RATE)));
  const worstOf = (pair) => Math.max(...bySecond(pair).map((value, s) => Math.abs(value - bySecond(clean)[s])));
  expect(worstOf(input)).toBeGreaterThan(0.5);
  expect(worstOf(output)).toBeLessThan(0.05);
  expect(db(energy(...cut(output, 4.5 * RATE)) / energy(...cut(input, 4.5 * RATE)))).toBeLessThan(-100);
  expect(warnings).toEqual([expect.stringContaining('has hiss in L - R')]);
  const trusting = json('encode in.wav mono.wav --force --clean-side');
  expect(trusting.room.figures.correlation.reached).toBeCloseTo(correlation(...input), 2);
});

test('a file of format version 1 decodes, wherever its chunk stands', () => {
  const stored = `{"format":"upstage","version":1,"parameters":{"mono-method":"room","room-pattern":0,"room-phi":0,
    "room-alpha":90,"room-beta":90,"room-time":50,"room-lambda":0.3,"room-rho":0.1,"room-swap":true,
    "room-all-pass":false,"room-phase":0,"room-hold":false,"output-gain":3.010299956639812}}`;
  writeWithChunk('stored.wav', [impulse(4800, 0)], stored);
  expect(run('decode stored.wav out.wav --force').stdout).toMatch(/^out\.wav: stereo \(L R\), 0\.1 s/);
  const side = plus(scaled(impulse(4800, 0), 0.1), impulse(4800, 1483), 0.2 * 2.5);
  expect(differenceDb(read('out.wav'), [minus(impulse(4800, 0), side), plus(impulse(4800, 0), side)])).toBeLessThan(
    -120,
  );
});

test.each([
  ['its format version is 2; this release reads 1', '{"format":"upstage","version":2,"parameters":{}}'],
  ['its stored parameters: not valid JSON', '{"format":"upst', 400],
  ['a preset has at most 1048576 bytes', '{}', 0xfffffff0],
  ['room-time takes 1 to 300 ms', '{"format":"upstage","version":1,"parameters":{"room-time":0}}'],
])('decode refuses a chunk: %s', (cause, text, size) => {
  writeWithChunk('bad.wav', [voice], text, size);
  expectRefusal('decode bad.wav new.wav', cause);
});

test('each refuses a file that is not its kind', () => {
  write('voice.wav', [voice]);
  write('cancelling.wav', [voice, scaled(voice, -1)]);
  writeWithChunk('two.wav', song, '{}');
  expectRefusal('encode voice.wav new.wav', 'voice.wav: it is mono, and it must be stereo');
  expectRefusal('encode cancelling.wav new.wav', 'its channels cancel, so it has no mono sum');
  expectRefusal('encode two.wav two.wav --force', 'it is the input file');
  expectRefusal('decode voice.wav new.wav', 'voice.wav: it holds no parameters');
  expectRefusal('decode two.wav new.wav', 'it has 2 channels, and an encoded file has one');
});
