import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { announce, BUILD, ROOT, run } from '../project.ts';
import { formatPython, lintPython } from './python.ts';
import { compiledIn, tidy } from './tidy.ts';
import { unlessPassed } from './tidy-record.ts';

const CPP_FOLDERS = ['plugin-host', 'tests/hosts', 'tests/fuzz'];

/** Only `npm run test:systems` builds these. */
const OF_OTHER_BUILDS = /\/(windows|macos|self-test)\//;

function cppFiles(): string[] {
  return CPP_FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(cpp|h)$/.test(name))
      .map((name) => join(folder, name)),
  );
}

const cppSources = (): string[] => cppFiles().filter((file) => file.endsWith('.cpp'));

export function format(): void {
  run('clang-format', ['-i', ...cppFiles()]);
  run('biome', ['check', '--write', '.']);
  formatPython();
}

export function lint(): void {
  announce('Biome');
  run('biome', ['check', '--error-on-warnings', '.']);
  announce('Type check');
  run('tsc', ['--project', '.']);
  // Once more without Node's types and with ES2020's library, which is all that QuickJS has.
  run('tsc', ['--project', 'dsp-ts']);
  run('tsc', ['--project', 'ui-webview']);
  run('tsc', ['--project', 'stream']);
  announce('Ruff and mypy');
  lintPython();
  announce('clang-format');
  run('clang-format', ['--dry-run', '--Werror', ...cppFiles()]);
  announce('clang-tidy');
  const sources = cppSources().filter((file) => !OF_OTHER_BUILDS.test(file));
  unlessPassed(BUILD, cppFiles(), () => tidy(sources, BUILD));
}

/** Runs clang-tidy on what another system's build compiles and Linux's doesn't, with that system's flags. */
export function lintSystem(build: string, systemFlags: readonly string[] = []): void {
  announce(`clang-tidy for ${basename(build)}`);
  const sources = compiledIn(build, cppSources()).filter((file) => OF_OTHER_BUILDS.test(file));
  unlessPassed(build, cppFiles(), () => tidy(sources, build, systemFlags));
}
