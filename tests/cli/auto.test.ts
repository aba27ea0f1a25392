// One folder of films, television and music, rendered by one command.

import { mkdirSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { upmix } from '../../cli/library.ts';
import { music, readingVoice, SCORED_TRACKS, trackPath } from '../quality/material.ts';
import { mixOf, onBus } from '../support/changing.ts';
import { withFaults } from '../support/faults.ts';
import { describeFile, ffmpeg, readWithFfmpeg } from '../support/files.ts';
import { picture } from '../support/programme.ts';
import { byName, correlation, cut, differenceDb, levelDb, plus, RATE, tone } from '../support/signals.ts';
import { argumentsOf } from '../support/video.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json } = workspace();
const [voice, ...song] = cut([readingVoice(), ...music(trackPath(SCORED_TRACKS[1]))], 0, 4 * RATE);
const talk = song.map((side) => plus(voice, side, 0.15));
const SIX = ['L', 'R', 'C', 'LFE', 'Ls', 'Rs'];

write('song.wav', song);
write('talk.wav', talk);
write('voice.wav', [voice]);
write('real.wav', mixOf('5.1', RATE / 2), { layout: '5.1' });
write('fake.wav', onBus(cut(song, 0, RATE), 'stereo', '5.1'), { layout: '5.1' });
ffmpeg([...argumentsOf('-f lavfi -i testsrc=s=8x8 -frames:v 1'), at('cover.png')]);

/** Each input is a file here, or the pitch of a stereo tone. */
function make(name, inputs, options = '', seconds = 0) {
  const sources = inputs.map((input) =>
    typeof input === 'number'
      ? argumentsOf(`-f lavfi -i aevalsrc=0.1*sin(${input}*2*PI*t):c=stereo:s=${RATE}:d=1`)
      : ['-i', at(input)],
  );
  const all = seconds > 0 ? [picture(seconds), ...sources] : sources;
  ffmpeg([...all.flat(), ...all.flatMap((_, i) => ['-map', `${i}`]), ...argumentsOf(options), at(`in/${name}`)]);
}

const film = (name, inputs, options = '') => make(name, inputs, `-c:v ffv1 -c:a flac ${options}`, 1);
const speaks = (...languages) => languages.map((language, i) => `-metadata:s:a:${i} language=${language}`).join(' ');

let reports;
beforeAll(() => {
  mkdirSync(at('in'));
  make('song.flac', ['song.wav', 'cover.png'], '-c:v copy -disposition:v attached_pic');
  make('cover.m4a', ['song.wav', 'cover.png'], '-c:a alac -c:v copy -disposition:v attached_pic');
  make('podcast.mp3', ['talk.wav']);
  make('mono-talk.wav', ['voice.wav']);
  make('flagged-song.ac3', ['song.wav'], '-dsur_mode on');
  make('flagged-talk.ac3', ['talk.wav'], '-dsur_mode on');
  make('bed.flac', ['real.wav']);
  make('stereo-in-bed.flac', ['fake.wav']);
  write('in/dual-mono.wav', [song[0], song[0]]);
  write('in/inverted.wav', withFaults([voice, voice], { inverted: 1 }));
  make('mono-film.mkv', ['voice.wav'], '-c:v ffv1 -c:a flac', 4);
  film('dubbed.mkv', [300, 2000], `${speaks('rus', 'eng')} -disposition:a:0 0 -disposition:a:1 default`);
  film('described.mkv', [300, 2000], '-disposition:a:0 default+visual_impaired -disposition:a:1 0');
  film('commented.mkv', [300, 2000], "-metadata:s:a:0 title=Director's_Commentary");
  film('has-surround.mkv', [2000, 'real.wav'], speaks('ger', 'deu'));
  film('foreign-surround.mkv', [2000, 'real.wav'], speaks('eng', 'fra'));
  film('fake-surround.mkv', [2000, 'fake.wav']);
  const { status, stdout } = run('render in --out-dir out --preset auto --format keep --json');
  expect(status).toBe(0);
  const lines = stdout.trim().split('\n');
  reports = Object.fromEntries(lines.map((line) => JSON.parse(line)).map((report) => [basename(report.input), report]));
}, 300_000);

const speakersOf = (name) => {
  ffmpeg(['-i', at(reports[name].output), ...argumentsOf('-map 0:a:0 -c:a pcm_f32le'), at('track.wav')]);
  return byName(SIX, readWithFfmpeg(at('track.wav')));
};

test.each([
  ['song.flac', 'music', /no picture or talk/],
  ['cover.m4a', 'music', /no picture or talk/],
  ['dual-mono.wav', 'music', /mono, so it gains width/],
  ['stereo-in-bed.flac', 'music', /no picture/],
  ['podcast.mp3', 'film', /talk/],
  ['mono-talk.wav', 'film', /talk/],
  ['mono-film.mkv', 'film', /picture/],
  ['dubbed.mkv', 'film', /picture; from track 2 \(flac, stereo, eng, default\)/],
  ['flagged-song.ac3', 'matrix', /flagged as Lt\/Rt$/],
  ['flagged-talk.ac3', 'matrix', /speech-focus is on/],
])('%s gets %s', (name, preset, reason) => {
  expect(reports[name]).toMatchObject({ status: 'rendered', preset, reason: expect.stringMatching(reason) });
});

test.each([
  ['bed.flac', 'it is a real 5.1 mix already'],
  ['has-surround.mkv', 'it already has a real mix as wide, in track 2'],
])('%s is skipped, since %s', (name, reason) => {
  expect(reports[name]).toMatchObject({ status: 'skipped', reason: expect.stringContaining(reason) });
  expect(readdirSync(at('out'))).not.toContain(name);
  expect(run(`render in/${name} alone.mkv --preset auto`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(reason),
  });
});

test.each([
  ['dubbed.mkv', [1, 0, 0]],
  ['commented.mkv', [0, 1, 0]],
  ['described.mkv', [0, 1, 0]],
  ['foreign-surround.mkv', [1, 0, 0]],
  ['fake-surround.mkv', [1, 0, 0]],
])("%s has its main track upmixed, and its tracks' default flags are %j", (name, flags) => {
  const { L, R, C } = speakersOf(name);
  expect(tone(plus(plus(L, R), C), 2000).amplitude).toBeGreaterThan(0.1);
  const tracks = describeFile(at(`out/${name}`)).streams.filter(({ codec_type: type }) => type === 'audio');
  expect(tracks.map(({ disposition }) => disposition.default)).toEqual(flags);
});

test.each(['mono-film.mkv', 'mono-talk.wav'])('the voice of %s is in C', (name) => {
  const { L, C, Ls } = speakersOf(name);
  expect(Math.max(levelDb(L, C), levelDb(Ls, C) + 10)).toBeLessThan(-20);
});

test('mono music gains width, and stereo inside 5.1 gains surrounds', () => {
  const { L, R } = speakersOf('dual-mono.wav');
  expect(correlation(L, R)).toBeLessThan(0.95);
  const { L: front, Ls } = speakersOf('stereo-in-bed.flac');
  expect(levelDb(Ls, front)).toBeGreaterThan(-25);
});

test('a fault gets a warning, and no repair', () => {
  expect(reports['inverted.wav']).toMatchObject({ repaired: false, warnings: [expect.stringContaining('polarity')] });
});

test('a pipe gets sound even if there is nothing to do, and mono tracks that may be one mix get a warning', () => {
  expect(run('render real.wav - --preset auto').stdout).toMatch(/^RIFF/);
  make('pair.mka', ['voice.wav', 'voice.wav'], '-c:a flac -t 0.2');
  expect(json('render in/pair.mka pair.wav --preset auto').warnings).toEqual([expect.stringContaining('--track 1,2')]);
});

test('it sounds as the preset that it names, with --set on top, and says so in a line', () => {
  const { stdout } = run('render talk.wav auto.wav --preset AUTO --set speech-focus=40 --set trim-c=-3');
  expect(stdout).toMatch(/^talk.wav: film, as it is talk\n/);
  json('render talk.wav film.wav --preset film --set speech-focus=40 --set trim-c=-3');
  expect(differenceDb(read('auto.wav'), read('film.wav'))).toBe(-200);
});

test('--track has the last word, the upmix keeps its flags, and a real mix stays ahead of it', () => {
  const flagsOf = (line) => {
    json(`render ${line} flags.mkv --force`);
    return describeFile(at('flags.mkv'))
      .streams.slice(1)
      .map(({ disposition: flags }) => [flags.default, flags.visual_impaired]);
  };
  expect(flagsOf('in/described.mkv --preset auto --track 1').join(' ')).toBe('1,1 0,1 0,0');
  expect(flagsOf('in/has-surround.mkv').join(' ')).toBe('0,0 1,0 0,0');
  expect(flagsOf('in/dubbed.mkv').join(' ')).toBe('0,0 0,0 1,0');
});

test('analyze and the API give the same advice, and an album gets one choice', async () => {
  for (const name of ['song.flac', 'flagged-talk.ac3']) {
    const { preset, reason } = reports[name];
    expect(json(`analyze in/${name}`)).toMatchObject({ preset, reason });
  }
  expect(await upmix(talk, { sampleRateHz: RATE, preset: 'auto' })).toMatchObject({
    preset: 'film',
    reason: 'it is talk',
  });
  const lines = run('render song.wav talk.wav --out-dir album --gapless --preset auto --json')
    .stdout.trim()
    .split('\n');
  const [first, second] = lines.map((line) => JSON.parse(line).preset);
  expect([first, second]).toEqual([expect.any(String), first]);
});
