// clang-tidy takes minutes. So, like the compiler, it runs again only when its input changes.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BUILD, GENERATED, ROOT, writeIfChanged } from '../project.ts';

const RECORD = join(BUILD, 'tidy-passed');
const SETTINGS = ['.clang-tidy', 'bundle/lint/tidy.ts', 'package-lock.json', join(BUILD, 'compile_commands.json')];

function fingerprint(files: readonly string[]): string {
  const hash = createHash('sha256').update(execFileSync('clang-tidy', ['--version']));
  const generated = readdirSync(GENERATED, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.h'));
  for (const path of [...files, ...SETTINGS, ...generated.map((name) => join(GENERATED, name))]) {
    hash.update(path).update(readFileSync(resolve(ROOT, path)));
  }
  return hash.digest('hex');
}

/** Runs `check`, unless it has passed on these sources and headers, with this tool and these settings. */
export function unlessPassed(files: readonly string[], check: () => void): void {
  const current = fingerprint(files);
  if (existsSync(RECORD) && readFileSync(RECORD, 'utf8') === current) {
    console.log('No C++ has changed since it passed.');
    return;
  }
  check();
  writeIfChanged(RECORD, current);
}
