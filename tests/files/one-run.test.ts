// The engine runs once, and its floats wait on disk. Where they can't, the bounce gives the same bytes all the same.

import { spawnSync } from 'node:child_process';
import { constants, readdirSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { findSpec } from '../../cli/analysis/find-spec.ts';
import { DiskClaims } from '../../cli/bounce/batch/disk-claims.ts';
import { bounceToFiles } from '../../cli/bounce/to-files.ts';
import { inputAt } from '../../cli/formats/input/split-mono.ts';
import { Job } from '../../cli/job.ts';
import { upmix } from '../../cli/library.ts';
import { freeBytesIn } from '../../cli/platform/file-system/calls.ts';
import { system } from '../../cli/platform/system/index.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { defaultValues } from '../../dsp-ts/settings/parameters.ts';
import { mixOf } from '../support/changing.ts';
import { ffmpeg } from '../support/files.ts';
import { render } from '../support/in-process.ts';
import { RATE, scaled, scene } from '../support/signals.ts';
import { writeVideo } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

vi.mock('../../cli/platform/file-system/calls.ts', { spy: true });

const { at, write, json } = workspace();
const FRAMES = 50001;
const loud = (frames) => scene(frames).map((channel) => scaled(channel, 10));
write('quiet.wav', scene(FRAMES));
write('loud.wav', loud(FRAMES));
write('long.wav', loud(520001));
write('bed.wav', mixOf('5.1', FRAMES), { layout: '5.1' });
ffmpeg(['-i', at('quiet.wav'), at('quiet.mp3')]);
writeVideo(at('video.mkv'), 'ac3');

const engines = vi.spyOn(Job.prototype, 'createEngine');
const { directFlag } = system;
afterEach(() => {
  engines.mockClear();
  vi.mocked(freeBytesIn).mockReset();
  system.directFlag = directFlag;
});

async function bounce(input, { output = 'out.wav', ...options }, freeBytes = Infinity) {
  engines.mockClear();
  vi.mocked(freeBytesIn).mockReturnValue(freeBytes);
  const { files, warnings, ...report } = await render(at(input), at(output), options);
  const bytes = Buffer.concat(files.map((file) => readFileSync(file)));
  return { runs: engines.mock.calls.length, report, warnings, bytes };
}

const R128 = { spec: findSpec('ebu-r128'), ceilingDb: -1.3 };

test.each([
  ['quiet.wav', {}],
  ['loud.wav', { bitDepth: '16', ceilingDb: 0 }],
  ['quiet.wav', { loudness: -3, ceilingDb: -2 }],
  ['quiet.wav', { loudness: 'input', settings: { repair: 'auto' } }],
  ['bed.wav', { bitDepth: '24', settings: { 'source-detect': true } }],
  ['quiet.mp3', { output: 'out.flac', bitDepth: '24', sampleRateHz: 44100 }],
  ['video.mkv', { output: 'out.mkv', ...R128 }],
])('%s with %j runs the engine once', async (input, options) => {
  expect((await bounce(input, options)).runs).toBe(1);
});

test('so do an album and the API, with a limited loudness', async () => {
  const tracks = ['quiet.wav', 'loud.wav'].map((name) => ({ input: inputAt(at(name)), output: at(`album-${name}`) }));
  const options = { layout: findLayout('5.1'), settings: defaultValues(), loudness: -3, ceilingDb: -2 };
  await new Job().run((job) => bounceToFiles(job, tracks, options, true));
  expect(engines).toHaveBeenCalledOnce();
  const spec = { integratedLufs: { target: -3, tolerance: 1 }, truePeakDb: { max: -2 } };
  expect((await upmix(scene(FRAMES), { sampleRateHz: RATE, spec })).limiter.activePercent).toBeGreaterThan(0);
  expect(engines).toHaveBeenCalledTimes(2);
});

test.each([
  ['loud.wav', { bitDepth: '24', adm: true, order: 'film', tail: true }],
  ['loud.wav', { bitDepth: '16', split: true }],
  ['quiet.wav', { bitDepth: '32f', loudness: -30 }],
])('%s with %j is the same on a disk that holds only the output', async (input, options) => {
  const kept = await bounce(input, options);
  const remade = await bounce(input, options, kept.bytes.length + 100);
  expect([kept.runs, remade.runs]).toEqual([1, 2]);
  expect(remade.warnings).toEqual([expect.stringMatching(/rendered more than once.*no space left/), ...kept.warnings]);
  expect(remade.report).toEqual(kept.report);
  expect(remade.bytes.equals(kept.bytes)).toBe(true);
});

test('a long sound is the same with direct I/O as without', async () => {
  const options = { bitDepth: '24', layout: '7.1.4' };
  system.directFlag = constants.O_DIRECT;
  const direct = await bounce('long.wav', options);
  system.directFlag = undefined;
  const remade = await bounce('long.wav', options, direct.bytes.length);
  expect([direct.runs, remade.runs]).toEqual([1, 2]);
  expect(direct.bytes.equals(remade.bytes)).toBe(true);
});

test('a disk that is too full for the output is refused before the engine runs', async () => {
  const before = readdirSync(at('.'));
  const refusal = /cannot write .*new.wav: no space left on device for 1.2 MB; 1.0 MB are free/;
  await expect(bounce('quiet.wav', { output: 'new.wav' }, 1e6)).rejects.toThrow(refusal);
  expect([engines.mock.calls, readdirSync(at('.'))]).toEqual([[], before]);
});

test('an error on the way is met once', async () => {
  const process = vi.fn(() => {
    throw new TypeError('a mistake in the code');
  });
  engines.mockReturnValueOnce({ latencyFrames: 0, process });
  await expect(render(at('quiet.mp3'), at('new.wav'))).rejects.toThrow('a mistake in the code');
  expect([engines.mock.calls.length, process.mock.calls.length]).toEqual([1, 1]);
});

const withFilesUpTo = (bytes, line) =>
  spawnSync('prlimit', [`--fsize=${bytes}`, process.execPath, COMMAND, ...line.split(' ')], {
    cwd: at('.'),
    encoding: 'utf8',
  });

test('a disk that fills on the way fails with that cause, and leaves nothing', () => {
  const before = readdirSync(at('.'));
  const { status, stderr } = withFilesUpTo(600000, 'render quiet.mp3 new.wav');
  expect([status, stderr]).toEqual([1, 'upstage: cannot write new.wav: file too large\n']);
  expect(readdirSync(at('.'))).toEqual(before);
});

test("a disk whose files can hold the integers is enough, even if they can't hold the floats", () => {
  json('render loud.wav roomy.wav --bit-depth 24');
  const wanted = readFileSync(at('roomy.wav'));
  expect(withFilesUpTo(wanted.length, 'render loud.wav tight.wav --bit-depth 24').status).toBe(0);
  expect(readFileSync(at('tight.wav')).equals(wanted)).toBe(true);
});

test("a batch's job waits until the others leave it room, and alone never waits", async () => {
  vi.mocked(freeBytesIn).mockReturnValue(100);
  const [claims, started, ends] = [new DiskClaims(), [], []];
  const settle = () => new Promise(setImmediate);
  for (const bytes of [60, 30, 20, 500]) {
    claims.claim('.', bytes, new Promise((end) => ends.push(end))).then(() => started.push(bytes));
  }
  for (const [i, expected] of [
    [60, 30],
    [60, 30, 20],
    [60, 30, 20],
    [60, 30, 20, 500],
  ].entries()) {
    await settle();
    expect(started).toEqual(expected);
    ends[i]();
  }
});
