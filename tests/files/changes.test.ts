// Streams whose format changes on the way.

import { afterEach, expect, test, vi } from 'vitest';
import { ffmpeg, splitChannels } from '../support/files.ts';
import { readSource, render, saved } from '../support/in-process.ts';
import { joined } from '../support/riff.ts';
import { cut, differenceDb, padded, peak, plus, RATE, scene, sine, tone } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, json, expectRefusal } = workspace();
afterEach(() => void vi.unstubAllEnvs());

/** Whole frames of AC-3, with its delay. */
const FRAMES = 30 * 1536;
const tones = (count, frames = FRAMES - 256) =>
  Array.from({ length: count }, (_, i) => sine(frames, i === 3 ? 60 : 300 + 100 * i, 0.1));
const SOUNDS = { mono: tones(1), stereo: scene(FRAMES - 256), quad: tones(4), '5.1(side)': tones(6), '4.0': tones(4) };

const encoded = (layout, format, ...options) =>
  ffmpeg(['-i', write('part.wav', SOUNDS[layout], { layout }), ...options, '-f', format, '-']);
const decodedAlone = (bytes, count) => splitChannels(ffmpeg(['-i', '-', '-f', 'f32le', '-'], bytes), count);
const middle = (channels, part) => cut(channels, part * FRAMES + 15000, (part + 1) * FRAMES - 15000);

test.each(['in.ac3', 'in.ts', 'in.mkv'])('%s: the stereo parts are upmixed, and the 5.1 parts kept', async (name) => {
  const [stereo, bed] = ['stereo', '5.1(side)'].map((layout) => encoded(layout, 'ac3'));
  saved(at('all.ac3'), joined(stereo, bed, stereo, bed));
  ffmpeg(['-i', at('all.ac3'), '-c', 'copy', at(name)]);
  const { source, sourceChanges, frames, warnings } = json(`render ${name} out.wav --force`);
  expect([source, frames]).toEqual(['5.1', 4 * FRAMES]);
  expect(sourceChanges).toEqual([0, 1, 2, 3].map((i) => ({ frame: i * FRAMES, source: i % 2 ? '5.1' : 'stereo' })));
  expect(warnings).toEqual([expect.stringContaining('stereo from 0.000 s, 5.1 from 0.960 s, stereo from 1.920 s')]);
  // The decoder's dither goes on from part to part, so only the first sounds the same when decoded alone.
  const { channels: input } = await readSource(at(name));
  expect(differenceDb(cut(input.slice(0, 2), 0, FRAMES), decodedAlone(stereo, 2))).toBe(-200);
  for (const part of [1, 3])
    expect(differenceDb(middle(input, part), middle(decodedAlone(bed, 6), 0))).toBeLessThan(-80);
  const only = (parity) =>
    input.map((channel) => channel.map((sample, i) => (Math.floor(i / FRAMES) % 2 === parity ? sample : 0)));
  const wanted = Object.values(upmix(only(0).slice(0, 2), '5.1')).map((channel, i) => plus(channel, only(1)[i]));
  expect(differenceDb(read('out.wav'), wanted)).toBeLessThan(-120);
});

test('a programme that starts as 5.1 has its stereo upmixed too, and mono is mono', async () => {
  const parts = ['5.1(side)', 'stereo', 'mono'].map((layout) => encoded(layout, 'ac3'));
  const report = await render(saved(at('three.ac3'), joined(...parts)), at('out.wav'), { layout: '7.1.4' });
  expect(report.sourceChanges.map(({ source }) => source)).toEqual(['5.1', 'stereo', 'mono']);
  const alone = Object.values(upmix(padded(decodedAlone(parts[2], 1), 2 * FRAMES, 0), '7.1.4'));
  expect(differenceDb(middle(read('out.wav'), 2), middle(alone, 2))).toBeLessThan(-80);
  expect(peak(middle(read('out.wav'), 1)[6])).toBeGreaterThan(0.01);
  expect(json('analyze three.ac3')).toMatchObject({ layout: '5.1', frames: 3 * FRAMES });
  const { loudness } = json('render three.ac3 out.wav --force --match-loudness');
  expect(loudness.lufs).toBe(json('analyze three.ac3').integratedLufs);
});

test('a part in another layout is kept in a bed that has its speakers, or refused with its time', async () => {
  const stereo = encoded('stereo', 'ac3');
  const { warnings } = await render(saved(at('quad.ac3'), joined(stereo, encoded('quad', 'ac3'))), at('out.wav'));
  expect(warnings.join()).toContain('a part that is quad is kept as 5.0');
  const [l, r, c, , ls, rs] = middle(read('out.wav'), 1);
  expect([differenceDb([l, r, ls, rs], middle(padded(SOUNDS.quad, 256, 0), 0)) < -60, peak(c) < 1e-6]).toEqual([
    true,
    true,
  ]);
  saved(at('lcrs.ac3'), joined(stereo, encoded('4.0', 'ac3')));
  expectRefusal('render lcrs.ac3 new.wav', 'lcrs.ac3, from 0.960 s on: it is LCRS');
  expect(json('render lcrs.ac3 out.wav --force --source stereo').source).toBe('stereo');
  expectRefusal('render quad.ac3 new.wav --layout quad', 'lacks some of its speakers');
});

test.each([
  ['mp3', '-write_xing', '0'],
  ['ogg', '-c:a', 'libvorbis'],
  ['opus', '-c:a', 'libopus'],
])('%s that goes from mono to stereo keeps its right channel, without FFmpeg', async (format, ...options) => {
  const path = saved(at('both'), joined(encoded('mono', format, ...options), encoded('stereo', format, ...options)));
  vi.stubEnv('PATH', at('nothing'));
  const { layout, channels, warnings } = await readSource(path);
  expect([layout, warnings]).toEqual(['3.0', []]);
  const [l, r, c] = cut(channels, FRAMES + 12000, FRAMES + 36000);
  expect([tone(l, 1500).amplitude, tone(r, 1500).amplitude, tone(r, 440).amplitude, peak(c)]).toEqual(
    [0.1, 0, 0.25, 0].map((level) => expect.closeTo(level, 1)),
  );
  expect(tone(channels[2].subarray(12000, 36000), 300).amplitude).toBeCloseTo(0.1, 1);
});

test.each([
  ['ac3', []],
  ['mp3', ['-write_xing', '0']],
])('%s that changes its rate is converted to the highest, and that is named', async (format, options) => {
  const parts = [32000, RATE].map((rate) => encoded('mono', format, '-ar', `${rate}`, ...options));
  const { channels, rate, warnings } = await readSource(saved(at(`rates.${format}`), joined(...parts)));
  expect(warnings).toContainEqual(
    expect.stringMatching(/changes its sample rate, first at [01]\.\d+ s \(32000, 48000 Hz\)/),
  );
  expect([rate, Math.abs(channels[0].length - 2 * FRAMES) < 6000]).toEqual([RATE, true]);
  for (const part of [0, 1])
    expect(tone(middle(channels, part)[0].subarray(0, 16000), 300).amplitude).toBeCloseTo(0.1, 1);
});
