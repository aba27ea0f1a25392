import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { floatsOf } from '../support/files.ts';
import { levelDb, minus } from '../support/signals.ts';
import { nativeKernels, preset, upmix } from '../support/upmix.ts';
import { CASES, INPUTS, pathOf, thinned } from './cases.ts';

test.each(['0.1.0', '0.2.0'])('every preset of %s has a reference', (release) => {
  const released = readFileSync(join(ROOT, 'tests', 'frozen', release, 'factory-presets.json'), 'utf8');
  const recorded = CASES.filter((each) => each.release === release).map((each) => each.preset);
  expect(new Set(recorded)).toEqual(new Set(JSON.parse(released)));
});

test('every factory preset has a reference, from the release that brought it or a later one', () => {
  expect(new Set(CASES.map((each) => each.preset))).toEqual(new Set(PRESETS.map(({ name }) => name)));
});

// The TypeScript kernels are slow in the low latencies, and tests/kernels holds them to the native ones.
describe.each([
  ['native', nativeKernels, CASES],
  ['TypeScript', typescriptKernels, CASES.filter(({ release }) => release === '0.1.0')],
])('on %s kernels', (_, kernels, cases) => {
  test.each(cases)('$name is within −80 dB of $release', (each) => {
    const speakers = upmix(INPUTS[each.input], each.layout, preset(each.preset, each.settings), { kernels });
    const [played, expected] = [thinned(Object.values(speakers), each), floatsOf(readFileSync(pathOf(each)))];
    expect(played.length).toBe(expected.length);
    expect(levelDb(minus(played, expected), expected)).toBeLessThan(-80);
  });
});
