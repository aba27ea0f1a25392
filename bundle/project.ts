import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const BUILD = join(ROOT, 'build');
export const GENERATED = join(BUILD, 'generated');
export const DIST = join(ROOT, 'dist');
export const COMMAND = join(DIST, 'upstage.js');

export function announce(step: string): void {
  console.log(`==> ${step}`);
}

/** Runs a program, which may be an npm package's, on this terminal. Throws unless it succeeds. */
export function run(program: string, args: readonly string[], cwd: string = ROOT): void {
  const PATH = [join(ROOT, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  const { status, error } = spawnSync(program, args, { cwd, env: { ...process.env, PATH }, stdio: 'inherit' });
  if (error) throw new Error(`could not run ${program}: ${error.message}`);
  if (status !== 0) throw new Error(`${program} failed`);
}

/** Leaves an unchanged file alone, so that the compiler doesn't rebuild what depends on it. */
export function writeIfChanged(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
