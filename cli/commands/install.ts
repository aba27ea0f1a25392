import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_FOLDER } from '../addon.ts';
import { about } from '../messages.ts';
import { pluginFolders } from '../plugin-folders.ts';

/** Copies aside and then renames: writing into a binary that a host has loaded would crash that host. */
function replace(name: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, '.upstage-'));
  try {
    cpSync(join(BUILD_FOLDER, name), join(staging, name), { recursive: true });
    rmSync(join(folder, name), { recursive: true, force: true });
    renameSync(join(staging, name), join(folder, name));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

export function install(): void {
  const plugins = Object.entries(pluginFolders());
  for (const [name] of plugins) {
    if (!existsSync(join(BUILD_FOLDER, name))) throw new Error(`${name} is not built: run \`npm run build\` first`);
  }
  for (const [name, folder] of plugins) {
    about(`cannot install into ${folder}`, () => replace(name, folder));
    console.log(`Installed ${join(folder, name)}`);
  }
}
