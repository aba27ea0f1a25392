// `npx tsx tests/references/record-bounces.ts COMMAND` records the bounces with 0.2.0's dist/upstage.js.

import { writeFileSync } from 'node:fs';
import { temporaryFolder } from '../support/files.ts';
import { BOUNCES, outcomeOf, RECORD, withoutNativeBuild, writeInputs } from './bounces.ts';

const folder = temporaryFolder((remove) => process.on('exit', remove));
const command = withoutNativeBuild(process.argv[2], folder);
writeInputs(folder);
const outcomes = BOUNCES.map((line) => [line, outcomeOf(line, command, folder)]);
writeFileSync(RECORD, JSON.stringify(Object.fromEntries(outcomes)));
