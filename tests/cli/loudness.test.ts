import { expect, test } from 'vitest';
import { cut, differenceDb, foldDown, peak, RATE, scaled, scene, silence } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { write, read, run, json } = workspace();
const source = scene(RATE);
write('in.wav', source);

test.each(['--match-loudness', '--loudness -50', '--loudness=−9LUFS'])(
  '%s applies one gain to every sample',
  (option) => {
    const { loudness } = json(`render in.wav out.wav --force ${option}`);
    const [plain, output] = [upmix(source, '5.1'), read('out.wav')];
    const gain = peak(output[2]) / peak(plain.C);
    expect(20 * Math.log10(gain)).toBeCloseTo(loudness.gainDb, 1.9);
    expect(
      differenceDb(
        output.map((channel) => scaled(channel, 1 / gain)),
        Object.values(plain),
      ),
    ).toBeLessThan(-120);
    const [L, R, C, , Ls, Rs] = output;
    expect(
      differenceDb(
        foldDown({ L, R, C, Ls, Rs }),
        source.map((channel) => scaled(channel, gain)),
      ),
    ).toBeLessThan(-120);
    expect(json('analyze out.wav').integratedLufs).toBeCloseTo(loudness.lufs, 1.9);
  },
);

test.each([
  ['headphones', RATE, '--layout 7.1.4 --set monitor=binaural'],
  ['a sound that is too short to gate', RATE / 10, '--set output-gain=-9'],
])('it matches %s', (_, frames, options) => {
  write('part.wav', cut(source, 0, frames));
  expect(run(`render part.wav out.wav --force --match-loudness ${options}`).stdout).toMatch(/LUFS after a gain of/);
  expect(json('analyze out.wav --against part.wav').against.loudnessChangeLu).toBe(0);
});

test('silence gets no gain, and a warning', () => {
  write('silent.wav', [silence(RATE), silence(RATE)]);
  for (const option of ['--match-loudness', '--loudness -23']) {
    expect(json(`render silent.wav out.wav --force ${option}`)).toMatchObject({
      peakDb: null,
      warnings: [expect.stringContaining('too quiet to have a loudness')],
    });
  }
});

test('a short sound below the gate gets no gain either', () => {
  write(
    'faint.wav',
    cut(source, 0, RATE / 10).map((channel) => scaled(channel, 1e-4)),
  );
  const { peakDb, warnings } = json('render faint.wav out.wav --force --loudness -23');
  expect(peakDb).toBeLessThan(-80);
  expect(warnings).toEqual([expect.stringContaining('too quiet to have a loudness')]);
});

test('a loudness that would clip is missed, and the report gives the one that was reached', () => {
  const { peakDb, loudness, warnings } = json('render in.wav out.wav --force --bit-depth 24 --loudness 0');
  expect(peakDb).toBeCloseTo(0, 1);
  expect(loudness.lufs).toBeCloseTo(json('analyze out.wav').integratedLufs, 1);
  expect(warnings[1]).toBe(`that leaves it ${-loudness.lufs} LU below the wanted loudness`);
});
