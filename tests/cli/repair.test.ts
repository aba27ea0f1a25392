import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { upmix } from '../../cli/library.ts';
import { music, readingVoice, speech, trackPath } from '../quality/material.ts';
import { late, passages, sharesDb, withFaults } from '../support/faults.ts';
import {
  byName,
  cut,
  differenceDb,
  levelDb,
  minus,
  noise,
  plus,
  RATE,
  scaled,
  silence,
  sine,
} from '../support/signals.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json } = workspace();
const FRAMES = 4 * RATE;
const [voice, reader] = cut([speech(), readingVoice()], 0, FRAMES);
// Under music as loud as the voice, an imbalance is often missed: see docs/methods/repair.md.
const mix = cut(music(trackPath(2)), 0, FRAMES).map((side) => plus(voice, side, 0.25));
write('faulty.wav', withFaults(mix, { skewUs: 100, imbalanceDb: -3, inverted: 1 }));

const THROUGHOUT = { fromSeconds: 0, toSeconds: 4 };
const FOUND = [
  { kind: 'skew', channel: 'R', lateUs: expect.closeTo(100, -0.5), ...THROUGHOUT },
  { kind: 'imbalance', channel: 'L', lowDb: expect.closeTo(3, 0), ...THROUGHOUT },
  { kind: 'polarity', ...THROUGHOUT },
];

const bounce = (input, settings = {}, options = {}) =>
  upmix(input, { sampleRateHz: RATE, layout: 'stereo', settings: { repair: 'auto', ...settings }, ...options });

test.each([{ skewUs: 10 }, { skewUs: 250 }, { inverted: 1 }])(
  'a bounce gives back a voice with %j, from its first frame',
  async (faults) => {
    const sound = voice.slice(6000);
    const { channels, warnings } = await bounce(withFaults([sound, sound], faults));
    // A late side's last frames lie past the end of the input, so no repair can give them back.
    for (const [start, end] of [
      [0, 2000],
      [2000, sound.length - 64],
    ]) {
      const [wanted, ...sides] = cut([sound, ...channels], start, end);
      for (const side of sides) expect(levelDb(minus(side, wanted), wanted)).toBeLessThan(-45);
    }
    expect(warnings).toEqual([]);
  },
);

test('a dead channel gets the other, at equal power', async () => {
  const { channels, faults } = await bounce([noise(FRAMES, 1, 1e-4), voice]);
  expect(faults).toEqual([{ kind: 'dead-channel', channel: 'L', ...THROUGHOUT }]);
  for (const side of channels) expect(levelDb(side, voice)).toBeCloseTo(-3, 1);
});

const hissAt = (downDb, seed = 1) => {
  const hiss = noise(FRAMES, seed);
  return scaled(hiss, 10 ** ((levelDb(voice, hiss) - downDb) / 20));
};

test.each([13.5, 20, 34])('a side that is %d dB down is dead, be it hiss or a faint copy', async (downDb) => {
  const copy = await bounce(withFaults([voice, voice], { imbalanceDb: downDb }));
  expect(copy.faults).toEqual([{ kind: 'dead-channel', channel: 'R', lowDb: downDb, ...THROUGHOUT }]);
  expect(differenceDb([copy.channels[0]], [copy.channels[1]])).toBeLessThan(-120);
  expect((await bounce([hissAt(downDb), voice])).faults).toMatchObject([{ kind: 'dead-channel', channel: 'L' }]);
});

test('a one-sided tape is found after its leader, and through pauses in which both sides hiss', async () => {
  const talk = new Float32Array(FRAMES);
  talk.set(voice.subarray(0, FRAMES - 1.2 * RATE), 1.2 * RATE);
  const { faults } = await bounce([hissAt(25), plus(hissAt(25, 2), talk)]);
  expect(faults).toMatchObject([{ kind: 'dead-channel', channel: 'L', toSeconds: 4 }]);
});

test("music in a hall is found inverted by its trend; where that can't decide, it warns", async () => {
  // The room is unrelated noise, and the source a hum, which has no slope.
  const hall = (seconds, sign) => {
    const frames = seconds * RATE;
    const room = [1, 2].map((seed) => noise(frames, seed));
    const hum = sine(frames, 375);
    const gain = Math.sqrt(2 / 3) * 10 ** (levelDb(room[0], hum) / 20);
    return [plus(room[0], hum, gain), plus(room[1], hum, sign * gain)];
  };
  expect((await bounce(hall(8, -1))).faults).toMatchObject([{ kind: 'polarity', fromSeconds: 0 }]);
  expect(await bounce(hall(8, 1))).toMatchObject({ faults: [], undecidedFaults: [{ kind: 'skew' }], warnings: [] });
  expect(await bounce(hall(3, -1), { repair: 'off' })).toMatchObject({
    faults: [],
    undecidedFaults: [{ kind: 'skew' }, { kind: 'polarity', correlation: expect.closeTo(-0.4, 1) }],
    warnings: [expect.stringMatching(/^in the input, can't tell about polarity \(the correlation is -0\.\d\d\)$/)],
  });
});

test('analyze says "none found" only where the sound rules every fault out', () => {
  write('healthy.wav', mix);
  write('unrelated.wav', [noise(FRAMES, 1), scaled(noise(FRAMES, 2), 0.4)]);
  expect(run('analyze healthy.wav').stdout).toMatch(/Stereo faults +none found\n/);
  expect(run('analyze unrelated.wav').stdout).toMatch(
    /Stereo faults +can't tell about skew, imbalance \(R is 8.0 dB lower\), polarity\n/,
  );
  expect(json('analyze unrelated.wav')).toMatchObject({
    faults: [],
    undecidedFaults: [{ kind: 'skew' }, { kind: 'imbalance', channel: 'R', lowDb: 8 }, { kind: 'polarity' }],
  });
});

test('it follows a drift of 40 µs a second', async () => {
  const input = [reader, late(reader, (frame) => (40 * frame) / RATE - 60)];
  const { speakers, channels } = await bounce(input, {}, { layout: '5.1' });
  expect(sharesDb(byName(speakers, channels)).centre).toBeGreaterThan(-1.5);
});

const turns = [0, 150, -200].map((us) => [reader, late(reader, us + 40)]);

test.each([
  ['a voice over music', mix],
  ['a one-sided opening', passages(2.5 * RATE, [voice, silence(FRAMES)], mix)],
  ['an opening in antiphase', passages(2.5 * RATE, [reader, scaled(reader, -1)], mix)],
  ['talkers who take turns at spaced microphones', passages(FRAMES / 3, ...turns)],
])('%s is healthy, and its bounce the same with repair as without', async (_, input) => {
  const [on, off] = [await bounce(input), await bounce(input, { repair: 'off' })];
  expect([on.faults, off.faults, off.warnings]).toEqual([[], [], []]);
  expect(differenceDb(on.channels, off.channels)).toBe(-200);
});

test.each([{ bypass: true }, { source: 'mono', 'mono-method': 'off' }])('%j is not repaired', async (settings) => {
  const input = [voice, scaled(voice, -1)];
  const [on, off] = [await bounce(input, settings), await bounce(input, { ...settings, repair: 'off' })];
  expect([on.faults, differenceDb(on.channels, off.channels)]).toEqual([[], -200]);
});

test('spot checks find a fault in a long recording, and say when it starts', async () => {
  const rate = 8000;
  const sound = noise(150 * rate);
  const input = passages(75 * rate, [sound, sound], [sound, scaled(sound, -1)]);
  const { warnings } = await bounce(input, { repair: 'off' }, { sampleRateHz: rate });
  expect(warnings).toEqual([
    expect.stringMatching(/inverted polarity between (7\d|80) and 150 s; repair=auto corrects/),
  ]);
});

test('analyze names the faults', () => {
  expect(json('analyze faulty.wav').faults).toEqual(FOUND);
  expect(run('analyze faulty.wav').stdout).toMatch(
    /Stereo faults +R is \d+ µs late \(skew\)\n +L is [\d.]+ dB low \(imbalance\)\n +one channel has inverted polarity\n/,
  );
});

test('render warns with repair off, and analyze nulls against the source as it is', () => {
  const report = json('render faulty.wav plain.wav');
  expect(report).toMatchObject({ faults: FOUND, repaired: false, warnings: [expect.stringContaining('µs late')] });
  const { against } = json('analyze plain.wav --against faulty.wav');
  expect([against.faults, against.unrepairedNullDb]).toEqual([FOUND, undefined]);
  expect(against.foldDownNullDb).toBeLessThan(-120);
});

test('a repaired bounce nulls against the repaired source, and is the same through pipes', () => {
  expect(json('render faulty.wav mended.wav --set repair=auto')).toMatchObject({
    faults: FOUND,
    repaired: true,
    warnings: [],
  });
  const { against, warnings } = json('analyze mended.wav --against faulty.wav');
  expect([against.foldDownNullDb < -120, against.unrepairedNullDb > -10, warnings]).toEqual([true, true, []]);

  // A stream doesn't know its length.
  const input = readFileSync(at('faulty.wav'));
  for (const size of [4, input.indexOf('data') + 4]) input.writeUInt32LE(0xffffffff, size);
  const piped = (...args) =>
    spawnSync(process.execPath, [COMMAND, 'render', '-', '-', ...args], { input, maxBuffer: 2 ** 26 });
  writeFileSync(at('piped.wav'), piped('--set', 'repair=auto').stdout);
  expect(differenceDb(read('piped.wav'), read('mended.wav'))).toBe(-200);
  expect(String(piped().stderr)).toMatch(/warning: in the input, R is \d+ µs late \(skew\), and L/);
});
