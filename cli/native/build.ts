// Where the addon and the plugins are, and how a package that came without them gets them.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { about } from '../errors.ts';
import { ROOT, userFolder } from '../folders.ts';
import { BUILT_PRESETS } from './vst3-presets.ts';

/** All that a build reads, but for the lock file. */
export const SOURCES = ['bundle', 'cli', 'dsp-ts', 'plugin-host', 'ui-webview', 'CMakeLists.txt', 'tsconfig.json'];

/** npm packs no lock file, so the package holds a copy. The digest of the sources names their build. */
export const PACKED_LOCK = 'dist/lock.json';
export const PACKED_DIGEST = 'dist/sources.sha256';

export const ADDON = 'upstage.node';

/** A clone builds in place. */
const isClone = (): boolean => existsSync(join(ROOT, 'package-lock.json'));

const isPackage = (): boolean => !isClone() && existsSync(join(ROOT, PACKED_DIGEST));

/** An installed package may belong to root, so its build goes to the user's folder. No other release will load it. */
export function buildFolder(): string {
  if (!isPackage()) return join(ROOT, 'build');
  const digest = readFileSync(join(ROOT, PACKED_DIGEST), 'utf8').slice(0, 16);
  return join(userFolder('XDG_DATA_HOME'), `${process.platform}-${process.arch}-${digest}`);
}

function buildIn(root: string): void {
  const { status } = spawnSync(process.execPath, [join(root, 'bundle', 'bootstrap.js'), 'build'], { stdio: 'inherit' });
  if (status !== 0) throw new Error('the build failed, as it says above; `upstage render` works without it');
}

/** Makes these products, and the addon, unless they are there. */
export function buildIfMissing(products: readonly string[]): void {
  const folder = buildFolder();
  // A clone may hold a build from before the VST3 had presets.
  const missing = [...products, BUILT_PRESETS].find((name) => !existsSync(join(folder, name)));
  if (!missing) return;
  if (isClone()) {
    buildIn(ROOT);
    return;
  }
  if (!isPackage())
    throw new Error(`${missing} is not built, and its sources are not here: run \`npm run build\` in a clone`);

  // Under a fixed name, so that a build that was interrupted goes on where it stopped.
  const work = `${folder}.work`;
  about(`cannot build in ${work}`, () => {
    mkdirSync(work, { recursive: true });
    for (const name of [...SOURCES, 'package.json']) cpSync(join(ROOT, name), join(work, name), { recursive: true });
    cpSync(join(ROOT, PACKED_LOCK), join(work, 'package-lock.json'));
  });
  buildIn(work);
  about(`cannot write ${folder}`, () => {
    const staging = mkdtempSync(join(work, 'products-'));
    for (const name of [...products, ADDON]) renameSync(join(work, 'build', name), join(staging, name));
    rmSync(folder, { recursive: true, force: true });
    renameSync(staging, folder);
    rmSync(work, { recursive: true });
  });
}
