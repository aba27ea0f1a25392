// Runs clang-tidy on one file for each build target, which includes that target's sources. File by file, most of its
// time would go into the same standard headers. So within a target, even names in unnamed namespaces must differ.

import { readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { BUILD, ROOT, run, writeIfChanged } from '../project.ts';

const FOLDER = join(BUILD, 'tidy');

/** These, and some of the compiler's warnings, don't look into included files. Alone, they cost little but the parse. */
const MAIN_FILE_CHECKS = [
  'clang-diagnostic-*',
  'misc-unused-alias-decls',
  'misc-unused-using-decls',
  'readability-redundant-preprocessor',
];

interface Compilation {
  readonly directory: string;
  readonly command: string;
  readonly file: string;
}

/** `sources` are relative to the root. Each must be part of the build, so the test hosts must be configured. */
export function tidy(sources: readonly string[]): void {
  const all: Compilation[] = JSON.parse(readFileSync(join(BUILD, 'compile_commands.json'), 'utf8'));
  const filesByFlags = new Map<string, string[]>();
  for (const source of sources) {
    const compilations = all.filter(({ file }) => file === join(ROOT, source));
    if (compilations.length === 0) throw new Error(`${source} is not part of the build`);
    for (const { command, file } of compilations) {
      const flags = command.slice(0, command.lastIndexOf(' -o '));
      filesByFlags.set(flags, [...(filesByFlags.get(flags) ?? []), file]);
    }
  }
  rmSync(FOLDER, { recursive: true, force: true });
  const batches = [...filesByFlags].map(([flags, files], i): Compilation => {
    // Only under this name does the static analyser look into included sources.
    const file = `UnifiedSource${i}.cpp`;
    const lines = files.map((path) => `#include "${path}"  // NOLINT(bugprone-suspicious-include)\n`);
    writeIfChanged(join(FOLDER, file), lines.join(''));
    return { directory: FOLDER, command: `${flags} -c ${file}`, file };
  });
  writeIfChanged(join(FOLDER, 'compile_commands.json'), JSON.stringify(batches));
  const options = ['-quiet', '-j', String(availableParallelism())];
  run('run-clang-tidy', [...options, '-p', FOLDER]);
  const patterns = sources.map((source) => `/${source}$`);
  run('run-clang-tidy', [...options, '-p', BUILD, `-checks=-*,${MAIN_FILE_CHECKS.join(',')}`, ...patterns]);
}
