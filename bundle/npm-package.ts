// What the npm package needs in dist/ besides the bundles.

import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, realpathSync, statSync, unlinkSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { PACKED_DIGEST, PACKED_LOCK, SOURCES } from '../cli/native/places.ts';
import manifest from '../package.json' with { type: 'json' };
import { DIST, ROOT, run, writeIfChanged } from './project.ts';

/** Terms that must go with the bundles word for word. NOTICES.md covers the parts under the MIT licence. */
export const LICENCE_FILES = {
  'ECharts-LICENSE.txt': 'echarts/LICENSE',
  'ECharts-NOTICE.txt': 'echarts/NOTICE',
  'd3-LICENSE.txt': 'echarts/licenses/LICENSE-d3',
  'ZRender-LICENSE.txt': 'zrender/LICENSE',
  'Inter-LICENSE.txt': '@fontsource-variable/inter/LICENSE',
};

function filesIn(path: string): string[] {
  if (!statSync(join(ROOT, path)).isDirectory()) return [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function digestOfSources(): string {
  const hash = createHash('sha256');
  for (const path of [...SOURCES.flatMap(filesIn), 'package-lock.json'])
    hash.update(`${path}\0`).update(readFileSync(join(ROOT, path)));
  return hash.digest('hex');
}

async function writeTypes(): Promise<void> {
  const folder = join(DIST, 'types');
  await rm(folder, { recursive: true, force: true });
  run(process.execPath, [
    'node_modules/typescript/bin/tsc',
    '--project',
    'bundle/tsconfig.library.json',
    '--outDir',
    folder,
  ]);
}

/**
 * For a global install from git, npm links its temporary clone into the global folder, and then deletes the clone.
 * This puts a real copy in the link's place.
 */
function mendGlobalInstall(): void {
  const { npm_config_global: global, npm_config_global_prefix: prefix, npm_execpath: npm } = process.env;
  if (global !== 'true' || !prefix || !npm || !ROOT.includes('_cacache')) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(link) !== realpathSync(ROOT))
    return;
  unlinkSync(link);
  run(process.execPath, [npm, 'install', '--global', '--install-links', '--ignore-scripts', '--no-audit', ROOT]);
}

export async function preparePackage(): Promise<void> {
  await writeTypes();
  for (const [name, path] of Object.entries(LICENCE_FILES))
    await cp(join(ROOT, 'node_modules', path), join(DIST, 'licences', name));
  await cp(join(ROOT, 'package-lock.json'), join(ROOT, PACKED_LOCK));
  writeIfChanged(join(ROOT, PACKED_DIGEST), digestOfSources());
  mendGlobalInstall();
}
