import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { USUAL_LAYOUTS } from '../../dsp-ts/layouts.ts';
import {
  correlation,
  cut,
  db,
  energy,
  noise,
  padded,
  peak,
  plus,
  RATE,
  scaled,
  scene,
  silence,
  sine,
} from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { workspace } from '../support/workspace.ts';

const { at, write, read, run, json, expectRefusal } = workspace();
const source = scene(RATE);
const speakers = Object.values(upmix(source, '5.1'));
write('source.wav', source);
write('upmix.wav', speakers, { layout: '5.1' });

function against(channels, options = { layout: '5.1' }) {
  write('other.wav', channels, options);
  const report = json('analyze other.wav --against source.wav');
  return { ...report.against, warnings: report.warnings };
}

/** It also takes away the channels' names, which would overrule the mask. */
function setMask(name, mask) {
  const bytes = readFileSync(at(name));
  bytes.writeUInt32LE(mask, 40);
  if (bytes.includes('iXML')) bytes.write('JUNK', bytes.indexOf('iXML'));
  writeFileSync(at(name), bytes);
}

test('it reports the levels of each speaker and the correlation of each pair', () => {
  const report = json('analyze upmix.wav');
  expect(report).toMatchObject({
    layout: '5.1',
    frames: RATE,
    sampleRateHz: RATE,
    // One second of the window's three.
    maxShortTermLufs: expect.closeTo(report.integratedLufs + db(1 / 3), 0),
    warnings: [],
  });
  expect(report.speakers).toMatchObject(
    ['L', 'R', 'C', 'LFE', 'Ls', 'Rs'].map((name, i) => ({
      name,
      rmsDb: expect.closeTo(db(energy(speakers[i]) / RATE), 1.9),
      peakDb: expect.closeTo(db(peak(speakers[i]) ** 2), 1.9),
    })),
  );
  const pairs = { 'L/R': [0, 1], 'Ls/Rs': [4, 5], 'L/Ls': [0, 4], 'R/Rs': [1, 5] };
  expect(report.pairs).toEqual(
    Object.entries(pairs).map(([name, [a, b]]) => ({
      name,
      correlation: expect.closeTo(correlation(speakers[a], speakers[b])),
    })),
  );
});

test.each([...USUAL_LAYOUTS.map(({ name }) => name), '7.0.6'])(
  'it knows a bounce to %s, and folds it down',
  (layout) => {
    json(`render source.wav wide.wav --force --layout ${layout} --set output-gain=-3`);
    const report = json('analyze wide.wav --against source.wav');
    expect(report.layout).toBe(layout);
    if (layout === 'mono') {
      expect(report.warnings).toEqual(['mono has no fold-down to stereo, so only their loudness is compared']);
      return;
    }
    expect(report.against).toMatchObject({ foldDownGainDb: -3, lagFrames: 0 });
    expect(report.against.foldDownNullDb).toBeLessThan(-130);
  },
);

test.each([
  ['mono', 1, '5.1'],
  ['3.0', 3, '7.0.4'],
  ['quad', 4, '7.1.6'],
  ['5.0', 5, '7.1'],
  ['5.1', 6, '7.1.2'],
  ['7.1', 8, '9.1.6'],
])('a %s source is compared with its own fold-down', (name, channels, layout) => {
  write(
    'bed.wav',
    Array.from({ length: channels }, (_, i) => noise(RATE / 2, i + 1)),
    { layout: name },
  );
  json(`render bed.wav wide.wav --force --layout ${layout}`);
  const { against: result } = json('analyze wide.wav --against bed.wav');
  expect(result).toMatchObject({ layout: name, foldDownGainDb: 0 });
  expect(result.foldDownNullDb).toBeLessThan(-130);
});

test('it finds the levels that a file folds back at, or takes those that it is given', () => {
  const levels = '--set fold-centre=0 --set fold-surround=-6 --set fold-height=off';
  json(`render source.wav house.wav --layout 7.1.4 --bit-depth 24 --set output-gain=-3 ${levels}`);
  const foldDownLevels = { 'fold-centre': '0', 'fold-surround': '-6', 'fold-height': 'off', 'fold-tops': 'together' };
  const [found, told] = ['', ` ${levels}`].map((flags) => json(`analyze house.wav --against source.wav${flags}`));
  expect(found.against).toMatchObject({ foldDownLevels, foldDownGainDb: -3 });
  expect(found.against.foldDownNullDb).toBeLessThan(-115);
  expect(found.warnings).toEqual([expect.stringContaining('fold-centre=0, fold-surround=-6, fold-height=off, not at')]);
  expect(told).toEqual({ ...found, warnings: [] });
  expect(json('analyze house.wav --against source.wav --preset natural').against.foldDownNullDb).toBeGreaterThan(-30);
  const foldDownLufs = (options) => json(`analyze house.wav${options}`).foldDownLufs;
  expect(foldDownLufs(` ${levels}`)).toBeCloseTo(found.against.integratedLufs - 3, 1);
  expect(Math.abs(foldDownLufs('') - (found.against.integratedLufs - 3))).toBeGreaterThan(0.2);
});

test('it finds the levels of a bed, and none for an upmix that is not exact', () => {
  const bed = Array.from({ length: 6 }, (_, i) => noise(RATE / 2, i + 1));
  write('mix.wav', bed, { layout: '5.1' });
  json('render mix.wav grown.wav --layout 7.1.4 --set fold-surround=-4.5 --set fold-height=-6');
  const { against: result } = json('analyze grown.wav --against mix.wav');
  expect(result.foldDownLevels).toMatchObject({ 'fold-centre': '-3', 'fold-surround': '-4.5', 'fold-height': '-6' });
  expect(result.foldDownNullDb).toBeLessThan(-130);
  const loose = against(Object.values(upmix(source, '5.1', { method: 'spread', 'exact-downmix': false })));
  expect(loose).toMatchObject({ foldDownLevels: { 'fold-centre': '-3', 'fold-surround': '-3' }, warnings: [] });
});

test('the null is the level of what does not fold back, and the loudness change that of a gain', () => {
  const fault = noise(RATE, 9, 0.001);
  const faulty = against(speakers.with(0, plus(speakers[0], fault)));
  expect(faulty.foldDownNullDb).toBeCloseTo(db(energy(fault) / energy(...source)), 0.8);
  const quieter = against(
    source.map((channel) => scaled(channel, -0.5)),
    {},
  );
  expect(quieter).toMatchObject({ loudnessChangeLu: -6.02, foldDownGainDb: -6.02, foldDownNullDb: -200 });
  expect(quieter.warnings).toEqual(['the fold-down has the opposite polarity to the source']);
});

test('an offset, another length and another sample rate are named', () => {
  const late = against(cut(padded(speakers, 2048, 0), 0, RATE));
  expect(late).toMatchObject({ lagFrames: 2048, warnings: ['the file is 2048 frames late; the null allows for that'] });
  const early = against(cut(speakers, 1));
  expect(early.warnings.join()).toMatch(/1 frame shorter.*1 frame early/);
  expect(Math.max(late.foldDownNullDb, early.foldDownNullDb)).toBeLessThan(-130);
  expect(against([noise(RATE, 8), noise(RATE, 9)], {})).toMatchObject({ lagFrames: 0, warnings: [] });
  expect(against(source, { rate: 44100 })).toMatchObject({
    foldDownNullDb: null,
    warnings: [expect.stringContaining('the source is at 48000 Hz and the file at 44100')],
  });
});

test('silence, an empty file and samples that are no audio are reported as such', () => {
  for (const frames of [RATE, 0]) {
    write('silent.wav', [silence(frames), silence(frames)]);
    expect(json('analyze silent.wav --against source.wav --plot silent.svg --force')).toMatchObject({
      integratedLufs: null,
      truePeakDb: null,
      pairs: [{ correlation: null }],
      against: { foldDownNullDb: null, loudnessChangeLu: null },
    });
    expect(readFileSync(at('silent.svg'), 'utf8')).not.toContain('NaN');
  }
  write('faulty.wav', [sine(RATE, 997, 1).fill(Number.NaN, 0, 2).fill(Infinity, 7, 8)]);
  const { integratedLufs, warnings } = json('analyze faulty.wav');
  expect([integratedLufs, warnings]).toEqual([
    expect.closeTo(-3.01, 1),
    [expect.stringContaining('no audio, such as NaN: 3.')],
  ]);
});

test('the table and the plot show the figures of the JSON', () => {
  const { integratedLufs, against: result } = json('analyze upmix.wav --against source.wav');
  writeFileSync(at('<a&b]]>.wav'), readFileSync(at('upmix.wav')));
  const { stdout, stderr } = run('analyze <a&b]]>.wav --against source.wav --plot report.svg');
  const svg = readFileSync(at('report.svg'), 'utf8');
  for (const text of [stdout, svg]) {
    expect(text).toMatch(new RegExp(`Integrated loudness +${integratedLufs.toFixed(1)} LUFS`));
    expect(text).toMatch(new RegExp(`Fold-down null +${result.foldDownNullDb.toFixed(1)} dB`));
    expect(text).toContain('Ls/Rs');
  }
  expect(svg).toMatch(/^<svg .*&lt;a&amp;b]]&gt;\.wav: 5\.1.*<\/svg>\n$/s);
  expect([stderr, svg.includes('<a&b'), svg.includes('b]]>')]).toEqual(['', false, false]);
});

test('a layout that the mask leaves open is asked for', () => {
  json('render source.wav ten.wav --layout 5.1.4');
  setMask('ten.wav', 0);
  expectRefusal('analyze ten.wav', 'it has no channel mask; if it is 5.1.4 or 7.1.2, say so with --layout');
  expect(json('analyze ten.wav --layout 5.1.4').speakers[9].name).toBe('Rtr');
  setMask('ten.wav', 0x3ff);
  expectRefusal('analyze ten.wav', 'its channel mask, 0x3FF, is unknown');
  expectRefusal('analyze ten.wav --layout 5.1', 'it has 10 channels, and 5.1 has 6');
  write('nine.wav', read('ten.wav').slice(1));
  expectRefusal('analyze nine.wav', 'if it is 5.0.4 or 7.0.2, say so with --layout');
  write('fifteen.wav', [...read('nine.wav'), ...read('nine.wav').slice(3)]);
  expectRefusal('analyze fifteen.wav', 'it has 15 channels, and no layout has that many');
});

test('a plot replaces nothing unasked', () => {
  writeFileSync(at('old.svg'), 'precious');
  expectRefusal('analyze upmix.wav --plot old.svg', '--force replaces it');
  expectRefusal('analyze upmix.wav --plot new.png', "a plot's name ends in .svg");
  expectRefusal('analyze upmix.wav --against missing.wav --plot new.svg', 'cannot read missing.wav');
});
