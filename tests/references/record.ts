// `npx tsx tests/references/record.ts COMMAND` writes the references that are missing, with a release's dist/upstage.js.

import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readWav, report, temporaryFolder, writeWav } from '../support/files.ts';
import { CASES, INPUTS, pathOf, thinned } from './cases.ts';

const folder = temporaryFolder((remove) => process.on('exit', remove));
const output = join(folder, 'output.wav');

for (const missing of CASES.filter((each) => !existsSync(pathOf(each)))) {
  const { preset, input, layout, settings } = missing;
  const source = writeWav(join(folder, 'input.wav'), INPUTS[input], { layout: input.endsWith('5.1') ? '5.1' : '' });
  const changes = Object.entries(settings).flatMap(([id, value]) => [
    '--set',
    `${id}=${value === false ? 'off' : value}`,
  ]);
  const options = ['--force', '--bit-depth', '32f', '--layout', layout, '--preset', preset, ...changes];
  report(['render', source, output, ...options], { command: process.argv[2] });
  writeFileSync(pathOf(missing), thinned(readWav(output), missing));
}
