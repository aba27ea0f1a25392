// How a copy that came without plugins for this machine gets them.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, renameSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { aboutAsync } from '../errors.ts';
import { ROOT } from '../folders.ts';
import { system } from '../platform/system/index.ts';
import { addonLoadsIn } from './addon.ts';
import { ADDON, buildFolder, isClone, isPackage, PACKED_LOCK, PREBUILT, SOURCES } from './places.ts';
import { BUILT_PRESETS } from './vst3-presets.ts';

function buildIn(root: string): void {
  const { status } = spawnSync(process.execPath, [join(root, 'bundle', 'bootstrap.js'), 'build'], { stdio: 'inherit' });
  if (status !== 0) throw new Error('the build failed, as it says above; `upstage render` works without it');
}

/** Makes these products, and the addon, in the build's folder. */
async function build(products: readonly string[], missing: string): Promise<void> {
  const folder = buildFolder();
  if (isClone()) return buildIn(ROOT);
  if (!isPackage())
    throw new Error(`${missing} is not built, and its sources are not here: run \`npm run build\` in a clone`);

  // Under a fixed name, so that a build that was interrupted goes on where it stopped.
  const work = `${folder}.work`;
  await aboutAsync(`cannot build in ${work}`, async () => {
    for (const name of [...SOURCES, 'package.json']) await cp(join(ROOT, name), join(work, name), { recursive: true });
    await cp(join(ROOT, PACKED_LOCK), join(work, 'package-lock.json'));
  });
  buildIn(work);
  await aboutAsync(`cannot write ${folder}`, async () => {
    const staging = mkdtempSync(join(work, 'products-'));
    for (const name of [...products, ADDON]) renameSync(join(work, 'build', name), join(staging, name));
    await rm(folder, { recursive: true, force: true });
    renameSync(staging, folder);
    await rm(work, { recursive: true });
  });
}

/** The folder that holds these products. It builds them if it must. */
export async function folderWith(products: readonly string[]): Promise<string> {
  // A clone may hold a build from before the VST3 had presets.
  const missingIn = (folder: string): string | undefined =>
    [...products, BUILT_PRESETS].find((name) => !existsSync(join(folder, name)));
  const missing = missingIn(buildFolder());
  if (!missing) return buildFolder();
  // Where the release's addon finds the system's libraries too old, so would its plugins.
  if (!missingIn(PREBUILT) && (!system.builds || addonLoadsIn(PREBUILT))) return PREBUILT;
  if (!system.builds)
    throw new Error(
      `this copy has no plugins for ${system.target}: install the tarball that \`npm run package\` makes`,
    );
  await build(products, missing);
  return buildFolder();
}
