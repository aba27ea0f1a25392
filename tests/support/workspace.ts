import { join } from 'node:path';
import { afterAll } from 'vitest';
import { onTerminal, readWav, report, temporaryFolder, upstage, writeWav } from './files.ts';
import { expectRefusalIn } from './refusal.ts';

/** A folder for a file of tests, and ways to run the command in it. A line is split at its spaces. */
export function workspace() {
  const cwd = temporaryFolder(afterAll);
  const at = (name) => join(cwd, name);
  return {
    at,
    write: (name, channels, options) => writeWav(at(name), channels, options),
    read: (name) => readWav(at(name)),
    run: (line) => upstage(line.split(' '), { cwd }),
    json: (line) => report(line.split(' '), { cwd }),
    onTerminal: (line) => onTerminal(line, cwd),
    expectRefusal: (line, cause) => expectRefusalIn(cwd, line.split(' '), cause),
  };
}
