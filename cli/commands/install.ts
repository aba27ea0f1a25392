import { join } from 'node:path';
import { about, aboutAsync } from '../errors.ts';
import { folderWith } from '../native/build.ts';
import { replace } from '../native/replace.ts';
import { BUILT_PRESETS, installPresets } from '../native/vst3-presets.ts';
import { system } from '../platform/system/index.ts';

export async function install(): Promise<void> {
  const plugins = Object.entries(system.pluginFolders());
  const built = await folderWith(plugins.map(([name]) => name));
  for (const [name, folder] of plugins) {
    await aboutAsync(`cannot install ${name} into ${folder}`, () => replace(join(built, name), join(folder, name)));
    console.log(`Installed ${join(folder, name)}`);
  }
  const folder = system.vst3PresetFolder();
  const kept = about(`cannot install into ${folder}`, () => installPresets(join(built, BUILT_PRESETS), folder));
  console.log(`Installed the factory presets in ${folder}`);
  for (const path of kept) console.log(`Kept your own ${path}, in place of the factory preset of that name`);
}
