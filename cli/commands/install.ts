import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { about } from '../errors.ts';
import { buildFolder, buildIfMissing } from '../native/build.ts';
import { pluginFolders } from '../native/plugin-folders.ts';

/** Copies aside and then renames: writing into a binary that a host has loaded would crash that host. */
function replace(name: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, '.upstage-'));
  try {
    cpSync(join(buildFolder(), name), join(staging, name), { recursive: true });
    rmSync(join(folder, name), { recursive: true, force: true });
    renameSync(join(staging, name), join(folder, name));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

export function install(): void {
  const plugins = Object.entries(pluginFolders());
  buildIfMissing(plugins.map(([name]) => name));
  for (const [name, folder] of plugins) {
    about(`cannot install into ${folder}`, () => replace(name, folder));
    console.log(`Installed ${join(folder, name)}`);
  }
}
