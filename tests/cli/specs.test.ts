import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { findSpec } from '../../cli/analysis/find-spec.ts';
import { upmix } from '../../cli/library.ts';
import { atLoudness, betweenMusic, inShortLines, metered, SPEECH_LUFS } from '../quality/dialogue-gate.ts';
import { music, SCORED_TRACKS, trackPath, unheardVoices } from '../quality/material.ts';
import { mean } from '../quality/measures.ts';
import { peerLoudness } from '../support/peer-meters.ts';
import { cut, differenceDb, joined, RATE, scaled, silence, sine } from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const voices = unheardVoices();
/** The first has a singer. */
const tracks = SCORED_TRACKS.slice(1, 4).map((track) => music(trackPath(track)));
const song = atLoudness(cut(tracks[0], 0, 5 * RATE), -20);
const near = (value, tolerance) => expect.toSatisfy((found) => Math.abs(found - value) <= tolerance);

beforeAll(() => {
  write('song.wav', song);
  write('film.wav', cut(betweenMusic(voices[1], tracks[1], 18), 8 * RATE, 28 * RATE));
  write('tone.wav', Array(2).fill(sine(RATE, 1000, 10 ** (-23 / 20))));
});

test.each([0, 1, 2])('unheard talker %d between loud music reads as the speech alone, and the music as none', (i) => {
  const meter = metered(betweenMusic(voices[i], tracks[i], 15));
  expect([meter.lufsOf('dialogue'), meter.programme.dialogue.share]).toEqual([near(SPEECH_LUFS, 1), near(0.31, 0.05)]);
  expect(metered(tracks[i]).lufsOf('dialogue')).toBe(-Infinity);
});

test.each([0.6, 1])('lines of %d s over a score are found, and read as loud as they are', (seconds) => {
  const found = voices.map((voice, i) => {
    const { mix, share, lufs } = inShortLines(voice, tracks[i], seconds);
    const meter = metered(mix);
    expect([meter.lufsOf('dialogue'), meter.isTalk]).toEqual([near(lufs, 1), true]);
    return meter.programme.dialogue.share / share;
  });
  expect(mean(found)).toEqual(near(1, 0.3));
});

test('analyze prints each requirement, and its status is 3 on a fail', () => {
  expect(run('analyze tone.wav --spec EBU-R128')).toMatchObject({ status: 0, stdout: expect.stringMatching(/: pass/) });
  const { status, stdout } = run('analyze film.wav --spec netflix');
  expect(status).toBe(3);
  expect(stdout).toMatch(/Dialogue loudness +-\d\d\.\d\d LUFS +-29 to -25 +FAIL\n/);
  expect(stdout).toMatch(/Sample rate +48000 Hz +48000 +pass\n.*not Dolby's/);
});

test("a user's file holds any figure, and advice is no fail", () => {
  const house = '{ "maxMomentaryLufs": { "max": -22.9 }, // and\n "foldDownLufs": { "min": -20, "advice": true }, }';
  writeFileSync(at('house.json'), house);
  expect(json('analyze tone.wav --spec house.json').spec).toMatchObject({
    name: 'house.json',
    pass: true,
    requirements: [
      { figure: 'foldDownLufs', value: near(-23, 0.1), min: -20, max: null, pass: false, advice: true },
      { figure: 'maxMomentaryLufs', value: near(-23, 0.1), pass: true },
    ],
  });
});

test.each([
  ['maxShortTermLufs', 1.5],
  ['maxMomentaryLufs', 0.2],
])('a sound that fills half the window of %s reads 3 LU lower, and can fail', (figure, seconds) => {
  write('ident.wav', Array(2).fill(sine(seconds * RATE, 1000, 10 ** (-23 / 20))));
  writeFileSync(at('ident.json'), JSON.stringify({ [figure]: { max: -30 } }));
  const { status, stdout } = run('analyze ident.wav --spec ident.json --json');
  expect([status, JSON.parse(stdout)[figure]]).toEqual([3, near(-26, 0.1)]);
});

test.each([
  ['netflx', 'neither a file nor one of ebu-r128, atsc-a85, netflix'],
  [{ truePeak: { max: -1 } }, 'truePeak is unknown'],
  [{ truePeakDb: -1 }, 'truePeakDb must be an object'],
  [{ truePeakDb: { max: '-1' } }, 'truePeakDb.max must be a number'],
  [{ integratedLufs: { target: -23 } }, 'takes either a target and a tolerance'],
  [{ loudnessRangeLu: { min: 9, max: 3 } }, 'min above its max'],
  [{ sampleRateHz: { min: 44.1 } }, 'sampleRateHz.min takes 8000 to'],
  [{ sampleRateHz: { min: 44100.5 } }, 'whole numbers'],
  [{ integratedLufs: { target: 23, tolerance: 1 } }, 'target takes -70 to 0 LUFS, not 23: did you mean -23?'],
  [{ maxShortTermLufs: { max: 18 } }, 'maxShortTermLufs.max takes -70 to 0 LUFS'],
  [{ foldDownLufs: { min: -240, max: -22 } }, 'foldDownLufs.min takes -70 to 0 LUFS'],
  [{ dialogueLufs: { target: -27, tolerance: -2 } }, 'tolerance takes 0 to 70'],
  [{ truePeakDb: { max: 1 } }, 'did you mean -1?'],
  [{ loudnessRangeLu: { max: -18 } }, 'takes 0 to 70 LU'],
  [{ loudnessRangeLu: { max: Number.POSITIVE_INFINITY } }, 'takes 0 to 70 LU'],
  [{ dialogueLufs: { max: -20 }, dialogueFromPercent: 10 }, 'needs both'],
  [{ name: 'empty' }, 'requires nothing'],
  [{ integratedLufs: undefined }, 'requires nothing'],
])('the spec %j is refused', (spec, cause) => {
  expect(() => findSpec(spec)).toThrow(cause);
});

test('render meets netflix by its dialogue, with the limiter on the music, and analyze agrees', () => {
  const report = json('render film.wav film-5.1.wav --preset film --spec netflix');
  expect(report).toMatchObject({ bitDepth: '24', loudness: { lufs: near(-27, 0.05), dialogue: true } });
  expect(report.limiter.maxReductionDb).toBeGreaterThan(1);
  const { spec } = json('analyze film-5.1.wav --spec netflix');
  const same = spec.requirements.map((each) => ({ ...each, value: near(each.value, 0.02) }));
  expect(report.spec).toMatchObject({ pass: true, requirements: same });
  expect(peerLoudness(at('film-5.1.wav')).truePeakDb).toEqual(near(-2.3, 0.2));
});

test('without dialogue it meets the programme loudness, at the rate of the spec', () => {
  write('cd.wav', song, { rate: 44100 });
  expect(json('render cd.wav cd-5.1.wav --spec netflix')).toMatchObject({
    sampleRateHz: 48000,
    spec: { pass: true },
    limiter: { activePercent: 0 },
    warnings: [expect.stringContaining('from 44100 to 48000 Hz, for netflix')],
  });
  expect(peerLoudness(at('cd-5.1.wav')).lufs).toEqual(near(-24, 0.1));
});

test('the gain makes up for the limiter, whose report has the null that analyze finds', () => {
  const { loudness, limiter } = json('render song.wav loud.wav --loudness -15 --true-peak -9.5dBTP');
  expect(peerLoudness(at('loud.wav'))).toEqual({ lufs: near(-15, 0.1), truePeakDb: near(-9.5, 0.2) });
  expect(limiter.foldDownGainDb).toBeLessThan(-0.2);
  expect(json('analyze loud.wav --against song.wav').against).toMatchObject({
    foldDownNullDb: near(limiter.foldDownNullDb, 0.15),
    foldDownGainDb: near(loudness.gainDb + limiter.foldDownGainDb, 0.03),
  });
});

test('a ceiling that is never reached changes no sample', () => {
  json('render tone.wav plain.wav');
  expect(run('render tone.wav kept.wav --true-peak -1').stdout).toContain('no sample was changed');
  expect(differenceDb(read('kept.wav'), read('plain.wav'))).toBe(-200);
});

test('what cannot be met is written, and said', () => {
  write('silent.wav', [silence(RATE)]);
  expect(run('render silent.wav silent-5.1.wav --spec ebu-r128')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/Integrated loudness +none .*FAIL/),
  });
  expect(read('silent-5.1.wav')).toHaveLength(6);
  const { loudness, warnings } = json('render tone.wav flat.wav --loudness -3 --true-peak -12');
  expect(loudness.lufs).toEqual(near(peerLoudness(at('flat.wav')).lufs, 0.1));
  expect(warnings).toEqual([expect.stringContaining('below the wanted loudness')]);
  expectRefusal('render tone.wav no.wav --true-peak 3', '--true-peak takes -24 to 0 dB');
  expectRefusal('render tone.wav no.wav --spec netflix --loudness -20', 'cannot be used with');
});

test('a batch meets the spec for each file, and knows another spec from its own', () => {
  mkdirSync(at('in'));
  writeFileSync(at('in/tone.wav'), readFileSync(at('tone.wav')));
  expect(json('render in --out-dir out --spec atsc-a85').spec.pass).toBe(true);
  expect(json('render in --out-dir out --spec atsc-a85').status).toBe('skipped');
  expect(run('render in --out-dir out --spec ebu-r128').stderr).toContain('other settings');
});

test.each(['', ' --split'])('a rerun of a batch%s still says that a finished file fails its spec', (option) => {
  writeFileSync(at('wide.json'), JSON.stringify({ name: 'wide', loudnessRangeLu: { min: 30 } }));
  const command = `render tone.wav --out-dir failing${option.length} --spec wide.json${option}`;
  expect(run(command).status).toBe(3);
  expect(run(command)).toMatchObject({ status: 3, stdout: expect.stringContaining('already, but fails its spec') });
});

test('the API meets a spec, with the limiter or without', async () => {
  for (const truePeakDb of [undefined, -14]) {
    const result = await upmix(song, { sampleRateHz: RATE, layout: 'stereo', spec: 'ebu-r128', truePeakDb });
    expect([result.spec.pass, result.limiter.activePercent > 0]).toEqual([true, truePeakDb !== undefined]);
    expect(metered(result.channels).integrated).toEqual(near(-23, 0.05));
  }
});

test.each([
  [{ foldDownLufs: { target: -30, tolerance: 1 } }, 'foldDownLufs', -30],
  [{ foldDownLufs: { target: -14, tolerance: 0.2 }, truePeakDb: { max: -8 } }, 'foldDownLufs', -14],
  [{ maxMomentaryLufs: { max: -30 } }, 'maxMomentaryLufs', -30.1],
  [{ integratedLufs: { target: -23, tolerance: 9 }, maxShortTermLufs: { max: -25 } }, 'maxShortTermLufs', -25.1],
])('one gain meets the spec %j', async (spec, figure, lufs) => {
  const result = await upmix(song, { sampleRateHz: RATE, layout: '5.1', spec });
  expect(result.spec.pass).toBe(true);
  expect(result.spec.requirements.find((each) => each.figure === figure).value).toEqual(near(lufs, 0.05));
});

test('a limit on the loudest moment that is kept already changes no sample', async () => {
  const options = { sampleRateHz: RATE, layout: 'quad' };
  const kept = await upmix(song, { ...options, spec: { maxMomentaryLufs: { max: -5 } } });
  expect(differenceDb(kept.channels, (await upmix(song, options)).channels)).toBe(-200);
});

test('netflix counts quiet lines too, as BS.1770-1 has no relative gate', () => {
  const line = voices[0].subarray(0, 6 * RATE);
  write('whispers.wav', [joined([line, scaled(line, 0.1)])]);
  const [gated, ungated] = ['atsc-a85', 'netflix'].map((spec) =>
    JSON.parse(run(`analyze whispers.wav --json --spec ${spec}`).stdout),
  );
  expect(gated.dialogueLufs - ungated.dialogueLufs).toBeGreaterThan(2.5);
  expect(ungated.spec.requirements[0].value).toBe(ungated.dialogueLufs);
  const { loudness } = json('render whispers.wav whispers-5.1.wav --preset film --spec netflix');
  expect([loudness.lufs, json('analyze whispers-5.1.wav --spec netflix').dialogueLufs]).toEqual([-27, near(-27, 0.05)]);
});
