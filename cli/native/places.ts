// Where the addon and the plugins are.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, userFolder } from '../folders.ts';
import { system } from '../platform/system/index.ts';

/** All that a build reads, but for the lock file. */
export const SOURCES = [
  'bundle',
  'cli',
  'dsp-ts',
  'plugin-host',
  'stream',
  'ui-webview',
  'CMakeLists.txt',
  'tsconfig.json',
];

/** npm packs no lock file, so the package holds a copy. The digest of the sources names their build. */
export const PACKED_LOCK = 'dist/lock.json';
export const PACKED_DIGEST = 'dist/sources.sha256';

export const ADDON = 'upstage.node';

/** A release's package has this folder, and in it one for each target. */
export const PREBUILT_FOLDER = 'prebuilt';
export const PREBUILT = join(ROOT, PREBUILT_FOLDER, system.target);

/** A clone builds in place. */
export const isClone = (): boolean => existsSync(join(ROOT, 'package-lock.json'));

export const isPackage = (): boolean => !isClone() && existsSync(join(ROOT, PACKED_DIGEST));

/** An installed package may belong to root, so its build goes to the user's folder. No other release will load it. */
export function buildFolder(): string {
  if (!isPackage()) return join(ROOT, 'build');
  const digest = readFileSync(join(ROOT, PACKED_DIGEST), 'utf8').slice(0, 16);
  return join(userFolder('XDG_DATA_HOME'), `${system.target}-${digest}`);
}
