import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { COMMAND } from '../../bundle/project.ts';
import { temporaryFolder } from '../support/files.ts';
import { BOUNCES, outcomeOf, RECORD, withoutNativeBuild, writeInputs } from './bounces.ts';

const folder = temporaryFolder(afterAll);
const command = withoutNativeBuild(COMMAND, folder);
const recorded = JSON.parse(readFileSync(RECORD, 'utf8'));
writeInputs(folder);

test.each(BOUNCES)('`%s` gives the samples and the report of 0.2.0', (line) => {
  expect(outcomeOf(line, command, folder)).toEqual(recorded[line]);
});
