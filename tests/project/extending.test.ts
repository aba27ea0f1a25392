// Follows docs/extending.md in a copy of the sources, with the page's own code.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../../bundle/project.ts';
import { temporaryFolder } from '../support/files.ts';
import { differenceDb, energy } from '../support/signals.ts';

const page = readFileSync(join(ROOT, 'docs', 'extending.md'), 'utf8');
const [parameter, stage, construction, step] = [...page.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
const copy = temporaryFolder(afterAll);

function write(path, text) {
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  writeFileSync(join(copy, path), text);
}

/** Adds an import, and puts each piece of code before its mark. */
function edit(path, imported, insertions) {
  let text = readFileSync(join(copy, path), 'utf8');
  for (const [mark, code] of Object.entries(insertions)) {
    expect(text).toContain(mark);
    text = text.replace(mark, code + mark);
  }
  write(path, `${imported}\n${text}`);
}

/** Prints the speakers of a 5.1 bed of loud tones, for each of the settings that it is given. */
const PLAYER = `
import { createProcessor } from './dsp-ts/script.ts';
import { valuesOf } from './dsp-ts/settings/state.ts';

function play(settings) {
  const processor = createProcessor(12000, '5.1', 6);
  processor.parameters.set(valuesOf({ source: '5.1', ...settings }));
  for (let start = 0; start < 4096; start += processor.blockFrames) {
    for (const [channel, input] of processor.inputs.entries()) {
      input.set(input.map((_, i) => 0.5 * Math.sin((0.3 + 0.1 * channel) * (start + i))));
    }
    processor.process(false);
  }
  return processor.outputs.map((output) => [...output]);
}
console.log(JSON.stringify(JSON.parse(process.argv[2]).map(play)));
`;

test("the example stage works on a bed, and does the same on a plugin's bed path as in a bounce", () => {
  for (const path of ['dsp-ts', 'bundle', 'package.json', 'tsconfig.json']) {
    cpSync(join(ROOT, path), join(copy, path), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  write('dsp-ts/settings/groups/tame.ts', parameter);
  edit('dsp-ts/settings/parameters.ts', "import { TAME_PARAMETERS } from './groups/tame.ts';", {
    '] as const;': '...TAME_PARAMETERS,',
  });
  write('dsp-ts/chain/tamer/tamer.ts', stage);
  edit('dsp-ts/chain/stages.ts', "import { Tamer } from './tamer/tamer.ts';", {
    'const bass =': construction,
    '(speakers, source) => bass': step,
  });
  write('play.ts', PLAYER);

  // A bounce finds the bed beforehand, and then plays it without detection.
  const settings = JSON.stringify([{}, { tame: 100 }, { tame: 100, 'source-detect': true }]);
  const args = ['--import', 'tsx', '--import', './bundle/formulas/register.ts', 'play.ts', settings];
  const printed = execFileSync(process.execPath, args, { cwd: copy, encoding: 'utf8' });
  const [plain, bounced, detected] = JSON.parse(printed).map((run) => run.map((each) => Float32Array.from(each)));
  expect(energy(bounced[0])).toBeLessThan(0.9 * energy(plain[0]));
  expect(differenceDb(detected, bounced)).toBeLessThan(-120);
});
