import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { wavHeader } from '../../cli/formats/wav/header.ts';
import { ENCODINGS } from '../../cli/formats/wav/samples.ts';
import { Job } from '../../cli/job.ts';
import { mapFile } from '../../cli/speakers/file-layout.ts';
import { LAYOUTS, MONO } from '../../dsp-ts/layouts.ts';
import { probe, readWithSox } from '../support/files.ts';
import { render, saved } from '../support/in-process.ts';
import { bodyOf, chunk, fmt, riff } from '../support/riff.ts';
import {
  correlation,
  cut,
  db,
  differenceDb,
  energy,
  minus,
  padded,
  peak,
  RATE,
  scaled,
  scene,
  sine,
} from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const input = scene(5001);
write('in.wav', input);

test.each([
  ['5.1', 'smpte', 0x3f, 'L R C LFE Ls Rs'],
  ['5.1', 'film', 0, 'L C R Ls Rs LFE'],
  ['7.1.4', 'smpte', 0, 'L R C LFE Ls Rs Lrs Rrs Ltf Rtf Ltr Rtr'],
  ['7.1.2', 'film', 0, 'L C R Ls Rs Lrs Rrs LFE Ltm Rtm'],
])('%s in %s order has mask %d and is %s', (layout, order, mask, names) => {
  expect(json(`render in.wav out.wav --force --layout ${layout} --order ${order}`).speakers.join(' ')).toBe(names);
  const speakers = upmix(input, layout);
  expect(
    differenceDb(
      read('out.wav'),
      names.split(' ').map((name) => speakers[name]),
    ),
  ).toBeLessThan(-120);
  expect(bodyOf(readFileSync(at('out.wav')), 'fmt ').readUInt32LE(20)).toBe(mask);
});

const PACKINGS = [
  {},
  { order: 'smpte', bitDepth: '24', adm: true },
  { order: 'film', bitDepth: '16' },
  { split: true },
];

test.each(LAYOUTS)('sox reads $name in every packing, and we read it back as that layout', async (layout) => {
  const speakers = upmix(input, layout.name);
  for (const [i, packing] of PACKINGS.entries()) {
    const path = at(`${layout.name}-${i}.wav`);
    const report = await render(at('in.wav'), path, { layout: layout.name, ...packing });
    const bySox = report.files.flatMap((file) => readWithSox(file, report.speakers.length / report.files.length));
    expect(
      differenceDb(
        bySox,
        report.speakers.map((name) => speakers[name]),
      ),
    ).toBeLessThan(-86);
    await new Job().run(async (job) => {
      const file = await job.open(report.files.length > 1 ? path : report.files[0]);
      const found = await mapFile(job, file);
      const channels = layout.speakers.map(() => new Float32Array(file.frames));
      found.reader.read(channels, 0);
      expect([found.layout, found.parts[0].doubt]).toEqual([layout, undefined]);
      expect(differenceDb(channels, Object.values(speakers))).toBeLessThan(-86);
    });
  }
});

test.each(PACKINGS)('ffprobe reads %j', async (packing) => {
  const { files } = await render(at('in.wav'), at('probed.wav'), { layout: '9.1.6', ...packing });
  expect(probe(files[0])).toMatchObject({ channels: 16 / files.length, duration_ts: 5001, sample_rate: '48000' });
});

test('--split writes a file for each speaker or none, and names older parts that would pass for its own', () => {
  saved(at('parts.Rs.wav'), 'precious');
  saved(at('parts.Lrs.wav'), 'older');
  expectRefusal('render in.wav parts.wav --split', 'cannot write parts.Rs.wav: it exists already');
  const { files, warnings } = json('render in.wav parts.wav --split --force');
  expect(files.join(' ')).toBe('parts.L.wav parts.R.wav parts.C.wav parts.LFE.wav parts.Ls.wav parts.Rs.wav');
  expect(warnings).toEqual([expect.stringMatching(/older: parts.Lrs.wav$/)]);
});

test('an output with the name of a format that is not written is WAV, and says so', () => {
  expect(run('render in.wav out.mp3').stderr).toContain('out.mp3 is a WAV file');
});

test.each([
  ['natural', 2],
  ['spread', 2],
  ['mono-room --set room-time=300', 1],
])('--tail keeps all the ring-out of %s', (preset, channels) => {
  write('end.wav', input.slice(0, channels));
  write('padded.wav', padded(input.slice(0, channels), 0, 2 * RATE));
  const { frames } = json(`render end.wav tail.wav --force --tail --preset ${preset}`);
  run(`render padded.wav whole.wav --force --preset ${preset}`);
  const whole = read('whole.wav');
  expect(differenceDb(read('tail.wav'), cut(whole, 0, frames))).toBeLessThan(-140);
  expect(peak(...cut(whole, 5001, frames))).toBeGreaterThan(0.001);
  expect(peak(...cut(whole, frames))).toBeLessThan(1e-7);
});

/** Quiet at first, so that the start is written before the clip is met. */
const loud = sine(RATE, 1000, 1).map((sample, i) => sample * Math.min(1, (i / 30000) ** 8));
write('loud.wav', [loud, loud]);

test.each([
  ['24', -130],
  ['16', -86],
])('full-scale L = R takes just enough gain at %s bits, and reports it', (bits, withinDb) => {
  const { headroomGainDb, peakDb, warnings } = json(`render loud.wav out.wav --force --bit-depth ${bits}`);
  const wanted = Object.values(upmix([loud, loud], '5.1'));
  expect(peak(...wanted)).toBeCloseTo(1.41, 1);
  expect(headroomGainDb + 20 * Math.log10(peak(...wanted))).toSatisfy((over) => over <= 0 && over > -0.011);
  expect([peakDb, warnings]).toEqual([expect.closeTo(0, 1), [expect.stringContaining(`a gain of ${headroomGainDb}`)]]);
  expect(
    differenceDb(
      read('out.wav'),
      wanted.map((channel) => scaled(channel, 10 ** (headroomGainDb / 20))),
    ),
  ).toBeLessThan(withinDb);
});

test('--allow-clipping keeps the level and warns, and so does float, which does not clip', () => {
  const clipped = json('render loud.wav out.wav --force --bit-depth 24 --allow-clipping');
  expect(clipped).toMatchObject({ headroomGainDb: 0, warnings: [expect.stringContaining('the output clipped')] });
  expect(peak(read('out.wav')[2])).toBe(1);
  expect(json('render loud.wav out.wav --force')).toMatchObject({
    headroomGainDb: 0,
    peakDb: clipped.peakDb,
    warnings: [expect.stringContaining('the output passes full scale')],
  });
});

test('encode takes the gain too', () => {
  write(
    'over.wav',
    input.map((channel) => scaled(channel, 2 / peak(...input) / 0.5)),
  );
  expect(json('encode over.wav out.wav --force --bit-depth 24').headroomGainDb).toBeLessThan(-1);
  expect(peak(...read('out.wav'))).toSatisfy((top) => top > 0.998 && top < 1);
});

test('16 bits are dithered: a tone below one step survives, in a hiss that is steady and differs between channels', async () => {
  const tone = sine(2 * RATE, 440, 0.4 / 32768);
  const options = { layout: 'stereo', bitDepth: '16', settings: { bypass: true } };
  await render(write('faint.wav', [tone, tone]), at('out.wav'), options);
  const errors = readWithSox(at('out.wav'), 2).map((channel) => minus(channel, tone));
  // Triangular dither and rounding together have a quarter of a step's square.
  for (const error of errors) expect(db(energy(error) / error.length / (0.25 / 32768 ** 2))).toBeCloseTo(0, 0.5);
  expect(Math.abs(correlation(errors[0], tone))).toBeLessThan(0.02);
  expect(Math.abs(correlation(...errors))).toBeLessThan(0.02);
  await render(at('faint.wav'), at('again.wav'), options);
  expect(readFileSync(at('again.wav')).equals(readFileSync(at('out.wav')))).toBe(true);
});

test('an output past 4 GiB is RF64, whose length ffprobe and sox read', () => {
  const frames = 32 * 60 * RATE;
  const header = riff([fmt(), chunk('data', '', { size: 4 * frames })]);
  truncateSync(saved(at('long.wav'), header), header.length + 4 * frames);
  // Only the start is made. The rest is a hole in the file.
  const line = `"${process.execPath}" "${COMMAND}" render long.wav - --layout 7.1.4 | head -c 9000`;
  const start = spawnSync('sh', ['-c', line], { cwd: at('.') }).stdout;
  const size = start.indexOf('data') + 8 + 48 * frames;
  truncateSync(saved(at('huge.wav'), start), size - 48);
  appendFileSync(at('huge.wav'), Buffer.from(new Float32Array(12).fill(0.5).buffer));
  expect([start.toString('latin1', 0, 4), start.readBigUInt64LE(20)]).toEqual(['RF64', BigInt(size - 8)]);
  expect(probe(at('huge.wav'))).toMatchObject({ channels: 12, duration_ts: frames });
  // Through a pipe: in a file, sox would search the hole for more chunks, eight bytes at a time.
  expect(Number(execFileSync('soxi', ['-V1', '-s', '-'], { input: start }))).toBe(frames);
});

test('ADM past 4 GiB is BW64, which ffprobe and we read back', async () => {
  const frames = 42 * 60 * RATE;
  const header = riff([fmt(), chunk('data', '', { size: 4 * frames })]);
  truncateSync(saved(at('long.wav'), header), header.length + 4 * frames);
  const options = '--layout 7.1.4 --adm --allow-clipping';
  const line = `"${process.execPath}" "${COMMAND}" render long.wav - ${options} | head -c 20000`;
  const start = spawnSync('sh', ['-c', line], { cwd: at('.') }).stdout;
  const size = start.lastIndexOf('data') + 8 + 36 * frames;
  truncateSync(saved(at('huge.wav'), start), size);
  const sizes = [20, 28, 36].map((offset) => Number(start.readBigUInt64LE(offset)));
  expect([start.toString('latin1', 0, 4), ...sizes]).toEqual(['BW64', size - 8, 36 * frames, 0]);
  expect(probe(at('huge.wav'))).toMatchObject({ channels: 12, duration_ts: frames });
  expect(await new Job().run((job) => job.open(at('huge.wav')))).toMatchObject({ frames, warnings: [] });
});

test('the last size that RIFF holds is still RIFF', () => {
  const headerOf = (frames) => wavHeader({ layout: MONO, sampleRateHz: RATE, encoding: ENCODINGS[16], frames });
  const most = (2 ** 32 - 2 + 8 - headerOf(0).length) / 2;
  expect([most, most + 1].map((frames) => headerOf(frames).toString('latin1', 0, 4))).toEqual(['RIFF', 'RF64']);
  expect(headerOf(most).readUInt32LE(4)).toBe(2 ** 32 - 2);
});
