import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { about } from '../errors.ts';
import { buildFolder, buildIfMissing } from '../native/build.ts';
import { pluginFolders, vst3PresetFolder } from '../native/plugin-folders.ts';
import { BUILT_PRESETS, installPresets } from '../native/vst3-presets.ts';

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
  const folder = vst3PresetFolder();
  const kept = about(`cannot install into ${folder}`, () => installPresets(join(buildFolder(), BUILT_PRESETS), folder));
  console.log(`Installed the factory presets in ${folder}`);
  for (const path of kept) console.log(`Kept your own ${path}, in place of the factory preset of that name`);
}
