import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { upmix } from '../../cli/library.ts';
import { music, SCORED_TRACKS, speech, trackPath } from '../quality/material.ts';
import { describeFile, ffmpeg, readWithFfmpeg } from '../support/files.ts';
import { render } from '../support/in-process.ts';
import { bext, numbered } from '../support/riff.ts';
import { cut, db, differenceDb, energy, minus, plus, RATE, scaled } from '../support/signals.ts';
import { argumentsOf } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const [voice, ...score] = cut([speech(), ...music(trackPath(SCORED_TRACKS[1]))], 0, 2 * RATE);
const mix = score.map((side) => plus(voice, side, 0.5));
const FILM = { 'speech-focus': 100 };
write('in.wav', mix);
write(
  'loud.wav',
  mix.map((side) => scaled(side, 4)),
);
write('bed.wav', [...score, mix[0], score[1], ...score], { layout: '5.1' });

/** What the stems leave of the mix, against the mix. */
const restDb = (whole, dialogue, me) =>
  db(energy(...whole.map((channel, i) => minus(minus(channel, dialogue[i]), me[i]))) / energy(...whole));

const channelsOf = ({ files, stems }) =>
  [files, stems.dialogue, stems.me].map((paths) => paths.flatMap((path) => readWithFfmpeg(path)));

test.each([
  ['in.wav', 'a.wav', { layout: '7.1.4' }, -120],
  ['in.wav', 'a.wav', { layout: 'stereo', tail: true }, -120],
  ['bed.wav', 'a.wav', { layout: '5.1.2' }, -120],
  ['in.wav', 'a.wav', { layout: '3.0', split: true }, -120],
  ['in.wav', 'a.wav', { loudness: -12, ceilingDb: -6, order: 'film' }, -120],
  ['loud.wav', 'a.flac', { bitDepth: '24' }, -110],
  ['loud.wav', 'a.wav', { bitDepth: '16' }, -65],
])('the stems of %s as %s with %j sum to the mix, to %d dB', async (input, output, options, mostDb) => {
  const report = await render(at(input), at(output), { ...options, settings: FILM, stems: true });
  const [whole, dialogue, me] = channelsOf(report);
  expect(report.limiter?.maxReductionDb ?? 9).toBeGreaterThan(1);
  expect(restDb(whole, dialogue, me)).toBeLessThan(mostDb);
  for (const stem of [dialogue, me]) expect(db(energy(...stem) / energy(...whole))).toBeGreaterThan(-15);
});

test("the stems are the plugins' solo and mute, times the mix's gain and its limiter's curve", async () => {
  const options = { sampleRateHz: RATE, layout: 'stereo', preset: 'film' };
  const [plain, solo] = await Promise.all(
    [{}, { 'speech-solo': true }].map((settings) => upmix(mix, { ...options, settings })),
  );
  const spec = { integratedLufs: { target: -12, tolerance: 1 }, truePeakDb: { max: -6 } };
  const { channels, stems, limiter } = await upmix(mix, { ...options, spec, stems: true });
  expect(limiter.maxReductionDb).toBeGreaterThan(1);
  // Both sides of the proportion are multiplied out, since a sample may be zero.
  const product = (a, b) => a.map((channel, i) => channel.map((sample, frame) => sample * b[i][frame]));
  expect(differenceDb(product(stems.dialogue, plain.channels), product(solo.channels, channels))).toBeLessThan(-130);
  expect(restDb(channels, stems.dialogue, stems.me)).toBeLessThan(-120);
  expect(channels).toEqual((await upmix(mix, { ...options, spec })).channels);
});

test('the mix has the same bytes with stems as without, and the stems have its metadata', () => {
  writeFileSync(at('take.wav'), numbered(2, { frames: 5000, before: [bext({ time: 96000 })] }));
  json('render take.wav alone.wav --bit-depth 16');
  const { stdout } = run('render take.wav with.wav --bit-depth 16 --stems');
  expect(stdout).toContain('dialogue: with.dialogue.wav\nM&E, as a guide: with.me.wav');
  expect(readFileSync(at('with.wav')).equals(readFileSync(at('alone.wav')))).toBe(true);
  const { format, streams } = describeFile(at('with.me.wav'));
  expect([format.tags.time_reference, streams[0].channel_layout]).toEqual(['96000', '5.1']);
});

test('beside a video they are WAV files, which line up with its new track', () => {
  const picture = argumentsOf('-f lavfi -i testsrc=s=32x32:r=25:d=2 -itsoffset 0.2');
  ffmpeg([...picture, '-i', at('in.wav'), ...argumentsOf('-c:v ffv1 -c:a flac'), at('in.mkv')]);
  const { stems } = json('render in.mkv out.mkv --preset film --stems --codec wavpack');
  expect(stems).toEqual({ dialogue: ['out.dialogue.wav'], me: ['out.me.wav'] });
  const track =
    ffmpeg(['-i', at('out.mkv'), ...argumentsOf('-y -map 0:a:0 -c:a pcm_f32le'), at('track.wav')]) && read('track.wav');
  expect(restDb(track, read('out.dialogue.wav'), read('out.me.wav'))).toBeLessThan(-100);
});

test('a batch makes stems for a finished file that lacks one, and an album has them for each track', () => {
  mkdirSync(at('reels'));
  for (const reel of [0, 1]) write(`reels/${reel}.wav`, cut(mix, 9000 * reel, 9000 * (reel + 1)));
  const statuses = (line) =>
    run(`render reels ${line} --json`)
      .stdout.match(/rendered|skipped|failed/g)
      .sort();
  expect(statuses('--out-dir up --stems')).toEqual(['rendered', 'rendered']);
  rmSync(at('up/1.me.wav'));
  expect(statuses('--out-dir up --stems')).toEqual(['rendered', 'skipped']);
  expect(existsSync(at('up/1.me.wav'))).toBe(true);
  statuses('--out-dir album --stems --gapless');
  expect(readdirSync(at('album'))).toEqual(readdirSync(at('up')));
  expect(restDb(...['1', '1.dialogue', '1.me'].map((name) => read(`album/${name}.wav`)))).toBeLessThan(-120);
});

test.each([
  ['- --stems', '--stems writes several files'],
  ['new.wav --stems --set speech-solo=on', 'speech-solo must be off'],
  ['new.wav --stems --set bypass=on', 'bypass must be off'],
  ['old.wav --stems', 'cannot write old.me.wav: it exists already'],
])('refuses `%s`', (line, cause) => {
  writeFileSync(at('old.me.wav'), '');
  expectRefusal(`render in.wav ${line}`, cause);
});
