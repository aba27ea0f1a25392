import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { floatsOf } from '../support/files.ts';
import { levelDb, minus } from '../support/signals.ts';
import { nativeKernels, preset, upmix } from '../support/upmix.ts';
import { CASES, INPUTS, pathOf, thinned } from './cases.ts';

test('every preset of 0.1.0 has a reference', () => {
  const released = readFileSync(join(ROOT, 'tests/frozen/0.1.0/factory-presets.json'), 'utf8');
  expect(new Set(CASES.map((each) => each.preset))).toEqual(new Set(JSON.parse(released)));
});

describe.each([
  ['native', nativeKernels],
  ['TypeScript', typescriptKernels],
])('in studio, on %s kernels', (_, kernels) => {
  test.each(CASES)('$name is within −80 dB of 0.1.0', (each) => {
    const speakers = upmix(INPUTS[each.input], each.layout, preset(each.preset, each.settings), { kernels });
    const [played, expected] = [thinned(Object.values(speakers)), floatsOf(readFileSync(pathOf(each)))];
    expect(played.length).toBe(expected.length);
    expect(levelDb(minus(played, expected), expected)).toBeLessThan(-80);
  });
});
