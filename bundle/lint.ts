import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { announce, BUILD, ROOT, run } from './project.ts';

const CPP_FOLDERS = ['plugin-host', 'tests/hosts'];

function cppFiles(): string[] {
  return CPP_FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(cpp|h)$/.test(name))
      .map((name) => join(folder, name)),
  );
}

export function format(): void {
  run('clang-format', ['-i', ...cppFiles()]);
  run('biome', ['check', '--write', '.']);
}

/** clang-tidy reads the compile commands, so the test hosts must be configured first. */
export function lint(): void {
  announce('Biome');
  run('biome', ['check', '--error-on-warnings', '.']);
  announce('Type check');
  run('tsc', ['--project', '.']);
  // Once more without Node's types and with ES2020's library, which is all that QuickJS has.
  run('tsc', ['--project', 'dsp-ts']);
  run('tsc', ['--project', 'ui-webview']);
  announce('clang-format');
  run('clang-format', ['--dry-run', '--Werror', ...cppFiles()]);
  announce('clang-tidy');
  const sources = cppFiles().filter((file) => file.endsWith('.cpp'));
  const patterns = sources.map((file) => `/${file}$`);
  run('run-clang-tidy', ['-quiet', '-p', BUILD, '-j', String(availableParallelism()), ...patterns]);
}
