import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { music, speech, trackPath } from '../quality/material.ts';
import { separationDb } from '../quality/measures.ts';
import { inTurn, mixOf, stereoOn } from '../support/changing.ts';
import { sharesDb, withFaults } from '../support/faults.ts';
import { ffmpeg, probe, readWav, readWithFfmpeg, report, tagsOf, writeWav } from '../support/files.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { encodedByFfmpeg, FIVE } from '../support/lt-rt.ts';
import { peerCorrelation, peerLoudness } from '../support/peer-meters.ts';
import { picture } from '../support/programme.ts';
import { kitchen, RECIPES } from '../support/recipes.ts';
import {
  byName,
  cut,
  differenceDb,
  except,
  foldDown,
  levelDb,
  noise,
  padded,
  peak,
  plus,
  RATE,
  scaled,
  scene,
  sine,
} from '../support/signals.ts';
import { startSshServer } from '../support/ssh.ts';
import { packetsOf } from '../support/video.ts';
import { expectWebPlayerFrom, WEB_PLAYER } from '../support/web-player.ts';

const SECONDS = 4;
const [voice, ...song] = cut([speech(), ...music(trackPath(2))], 0, SECONDS * RATE);
const instrumental = cut(music(trackPath(11)), 0, SECONDS * RATE);
const SIX = ['L', 'R', 'C', 'LFE', 'Ls', 'Rs'];
const speakersIn = (path) => byName(SIX, readWav(path));

const tested = new Set();

/** A test of the recipe under this heading. */
function recipe(heading, body) {
  tested.add(heading);
  test(heading, () => body(heading));
}

/** Gives what the commands print. */
function succeed(follow) {
  const { status, stdout, stderr } = follow();
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

recipe('A song', (heading) => {
  const { at, follow } = kitchen(heading);
  const stereo = writeWav(at('song.wav'), instrumental);
  expect(succeed(follow)).toMatch(/^song.wav: music, as /);
  expect(Math.abs(peerLoudness(at('song-5.1.flac')).lufs - peerLoudness(stereo).lufs)).toBeLessThan(0.1);
  expect(probe(at('song-headphones.flac')).channels).toBe(2);
});

recipe('A home library', (heading) => {
  const { at, follow } = kitchen(heading);
  writeWav(at('library/music/song.wav'), instrumental);
  for (const [name, sound] of [
    ['stereo', cut(song, 0, RATE)],
    ['surround', mixOf('5.1', RATE)],
  ]) {
    const track = writeWav(at('track.wav'), sound, { layout: sound.length > 2 ? '5.1' : '' });
    ffmpeg([...picture(1), '-i', track, '-c:a', 'flac', at(`library/films/${name}.mkv`)]);
  }
  const printed = succeed(follow);
  for (const line of ['song.wav: music', 'stereo.mkv: film', 'surround.mkv: skipped']) expect(printed).toContain(line);
  expect(succeed(follow)).toContain('0 rendered, 2 finished already, 1 skipped, 0 failed');
});

recipe('A stereo episode to a 5.1 delivery', (heading) => {
  const { at, follow } = kitchen(heading);
  const mix = song.map((side) => plus(voice, side, 0.5));
  ffmpeg([...picture(SECONDS), '-i', writeWav(at('mix.wav'), mix), '-c:a', 'flac', at('episode.mkv')]);
  expect(succeed(follow)).toMatch(/Fold-down null +-1\d\d.*ebu-r128.*: pass/s);

  const [before, after] = ['episode.mkv', 'episode-5.1.mkv'].map(at);
  const hashes = (path, stream) => packetsOf(path, stream).map(({ hash }) => hash);
  expect([hashes(after, 'v:0'), hashes(after, 'a:1')]).toEqual([hashes(before, 'v:0'), hashes(before, 'a:0')]);
  ffmpeg(['-i', after, '-map', '0:a:0', '-c:a', 'pcm_f32le', at('track.wav')]);
  const { lufs, truePeakDb } = peerLoudness(at('track.wav'));
  expect(Math.abs(lufs + 23)).toBeLessThan(0.2);
  expect(truePeakDb).toBeLessThan(-1);
  const speakers = speakersIn(at('track.wav'));
  expect(separationDb(speakers.C, voice) - separationDb(plus(...mix), voice)).toBeGreaterThan(4.5);
  for (const [side, folded] of foldDown(speakers).entries())
    expect(separationDb(folded, mix[side])).toBeGreaterThan(100);
});

recipe('Stems from a master', (heading) => {
  const { at, follow } = kitchen(heading);
  const lineUp = padded([sine(3 * RATE, 1000, 0.125)], 0, RATE);
  const master = inTurn(
    [...lineUp, ...lineUp],
    instrumental.map((side) => plus(voice, side, 0.5)),
  );
  writeWav(at('master.wav'), master);
  succeed(follow);
  const [mix, dialogue, me] = ['', '.dialogue', '.me'].map((stem) => readWav(at(`master-5.1${stem}.wav`)));
  expect(
    differenceDb(
      dialogue.map((channel, i) => plus(channel, me[i])),
      mix,
    ),
  ).toBeLessThan(-120);
  expect(differenceDb(cut(foldDown(byName(SIX, mix)), 0, 3 * RATE), cut(master, 0, 3 * RATE))).toBeLessThan(-120);
  expect(separationDb(dialogue[2].subarray(4 * RATE), voice)).toBeGreaterThan(8);
});

recipe('A game loop', (heading) => {
  const { at, follow } = kitchen(heading);
  writeWav(
    at('rain.wav'),
    [300, 470].map((hertz) => sine(RATE, hertz)),
  );
  succeed(follow);
  // No step across the join is larger than those inside.
  for (const channel of readWav(at('rain-quad.wav'))) {
    const steps = channel.map((sample, i) => sample - channel.at(i - 1));
    expect(Math.abs(steps[0])).toBeLessThan(1.05 * peak(steps.subarray(1)));
  }
});

recipe('A tape transfer', (heading) => {
  const { at, follow } = kitchen(heading);
  const hissing = [1, 2].map((seed) => plus(voice, noise(voice.length, seed, 1e-4)));
  writeWav(at('transfer.wav'), withFaults(hissing, { skewUs: 100, inverted: 1 }));
  expect(succeed(follow)).toMatch(/Stereo faults +R is 100 µs late.*\n.*inverted polarity/);
  const { centre, behind } = sharesDb(speakersIn(at('transfer-5.1.wav')));
  expect(centre).toBeGreaterThan(-1.5);
  expect(behind).toBeLessThan(-25);
});

recipe('An Lt/Rt printmaster', (heading) => {
  const { at, follow } = kitchen(heading);
  const turn = RATE / 2;
  const inTheirTurn = FIVE.map((_, i) => padded([noise(turn, i + 1)], i * turn, (4 - i) * turn)[0]);
  const master = encodedByFfmpeg(byName(FIVE, inTheirTurn));
  writeWav(at('ltrt.wav'), master);
  expect(succeed(follow)).toMatch(/Fold-down null +-1[2-9]\d.*Folded as +two-surround/s);

  const decoded = readWav(at('decoded.wav'));
  for (const [i, name] of FIVE.entries()) {
    const speakers = byName(SIX, cut(decoded, (i + 0.3) * turn, (i + 0.7) * turn));
    for (const other of except(speakers, name, 'LFE')) expect(levelDb(other, speakers[name])).toBeLessThan(-30);
  }
  expect(differenceDb(encodedByFfmpeg(byName(SIX, decoded)), master)).toBeLessThan(-80);
});

recipe('An album', (heading) => {
  const { at, follow } = kitchen(heading);
  const ends = [0, 70001, SECONDS * RATE];
  const titles = ['One', 'Two'];
  for (const [i, title] of titles.entries()) {
    const track = writeWav(at('track.wav'), cut(song, ends[i], ends[i + 1]));
    ffmpeg(['-i', track, '-metadata', `title=${title}`, at(`album/${i + 1}.flac`)]);
  }
  succeed(follow);

  const outputs = titles.map((_, i) => at(`album-5.1/${i + 1}.flac`));
  expect(outputs.map((path) => tagsOf(path).title ?? tagsOf(path).TITLE)).toEqual(titles);
  const tracks = outputs.map((path) => readWithFfmpeg(path));
  expect(tracks.map(([{ length }]) => length)).toEqual([ends[1], ends[2] - ends[1]]);
  const stereo = writeWav(at('stereo.wav'), song);
  report(['render', stereo, at('whole.wav'), '--match-loudness']);
  expect(differenceDb(inTurn(...tracks), readWav(at('whole.wav')))).toBeLessThan(-90);
  const joined = writeWav(at('joined.wav'), inTurn(...tracks), { layout: '5.1' });
  expect(Math.abs(peerLoudness(joined).lufs - peerLoudness(stereo).lufs)).toBeLessThan(0.1);
});

recipe('A live bus', async (heading) => {
  const text = RECIPES[heading];
  const settings = Object.fromEntries([...text.matchAll(/^\| `(.+)` \| `(.+)` \|$/gm)].map((row) => row.slice(1)));
  const state = Buffer.from(JSON.stringify({ format: 'upstage', version: 1, parameters: settings }));
  const [stereo, bed, loud] = [stereoOn('5.1', RATE), mixOf('5.1', RATE), mixOf('5.1', RATE / 4, 1)];
  for (const format of FORMATS) {
    const plugin = await openPlugin(format, /\*\*(.+?)\*\*/.exec(text)[1]);
    await plugin.setLayouts('5.1', '5.1');
    expect(await plugin.load(state)).toBe(true);
    await plugin.activate();
    expect(text).toContain(`is ${plugin.latency} frames`);
    const output = await plugin.playAligned(inTurn(stereo, bed, loud), { blocks: [64], inPlace: true });
    expect(plugin.heapCalls).toBe(0);

    const upmixed = byName(SIX, cut(output, 0, 0.9 * RATE));
    for (const name of FIVE) expect(levelDb(upmixed[name], stereo[0])).toBeGreaterThan(-25);
    expect(differenceDb(foldDown(upmixed), cut(stereo.slice(0, 2), 0, 0.9 * RATE))).toBeLessThan(-120);
    expect(differenceDb(cut(output, 1.1 * RATE, 1.9 * RATE), cut(bed, 0.1 * RATE, 0.9 * RATE))).toBeLessThan(-120);
    expect(peak(...loud)).toBeGreaterThan(1);
    // A limited sample lands on the ceiling to within the rounding of a float.
    expect(20 * Math.log10(peak(...output))).toBeLessThan(Number(settings.ceiling) + 1e-5);
  }
});

recipe('Mono to stereo', (heading) => {
  const { at, follow } = kitchen(heading);
  const mono = plus(...song);
  writeWav(at('mono.wav'), [mono]);
  succeed(follow);
  for (const name of ['bands.wav', 'room.wav']) {
    expect(differenceDb([scaled(plus(...readWav(at(name))), Math.SQRT1_2)], [mono])).toBeLessThan(-120);
  }
  expect(peerCorrelation(at('bands.wav'))).toBeLessThan(0.95);
  const wanted = Number(/--correlation (\S+)/.exec(RECIPES[heading])[1]);
  expect(Math.abs(peerCorrelation(at('room.wav')) - wanted)).toBeLessThan(0.02);
});

recipe(WEB_PLAYER, () => expectWebPlayerFrom(ROOT));

recipe('An archive on many machines', async (heading) => {
  const { at, follow, PATH } = kitchen(heading);
  const { ssh, logins } = await startSshServer(PATH);
  const names = ['archive/damaged.wav', "archive/reel 1/it's a.wav"];
  writeFileSync(at(names[0]), 'no audio');
  writeWav(at(names[1]), scene(RATE / 10));
  writeFileSync(at('machines'), '1/one\n1/two\n');
  const linesOf = (name) => readFileSync(at(name), 'utf8').trim().split('\n');
  /** Gives the exit status, and what became of each file that ran. */
  const pass = () => {
    const { status } = follow({ PARALLEL_SSH: ssh });
    const records = linesOf('report.jsonl').map((line) => JSON.parse(line));
    rmSync(at('report.jsonl'));
    return [status, Object.fromEntries(records.map((record) => [record.input, record.status]))];
  };

  expect(pass()).toEqual([1, byName(names, ['failed', 'rendered'])]);
  const [, ...jobs] = linesOf('jobs.log').map((line) => line.split('\t'));
  expect(jobs.map((job) => job[1]).sort()).toEqual(['one', 'two']);
  expect(Object.fromEntries(jobs.map((job) => [job[8].includes(names[0]) ? 'bad' : 'good', job[6]]))).toEqual({
    bad: '2',
    good: '0',
  });
  expect(logins()).toBeGreaterThanOrEqual(2);

  writeWav(at(names[0]), scene(RATE / 10));
  expect(pass()).toEqual([0, byName(names, ['rendered', 'skipped'])]);
  for (const name of names) expect(probe(at(`upmixed/${name}`)).channels).toBe(12);
});

test('the page has no other recipe', () => {
  expect(Object.keys(RECIPES)).toEqual([...tested]);
});
