import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { upstage } from './files.ts';

/** One line that names the cause, a failing status, and no new file. */
export function expectRefusalIn(folder, args, cause, run = (words) => upstage(words, { cwd: folder })) {
  const before = readdirSync(folder);
  const { status, stdout, stderr } = run(args);
  expect(stderr).toMatch(/^upstage: [^\n]+\n$/);
  expect(stderr).toContain(cause);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(readdirSync(folder)).toEqual(before);
}
