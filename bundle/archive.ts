// The plugins in one archive, for people who have no Node.

import { cpSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SOURCES } from '../cli/native/build.ts';
import { pluginFolders } from '../cli/native/plugin-folders.ts';
import manifest from '../package.json' with { type: 'json' };
import { LICENCE_FILES } from './npm-package.ts';
import { BUILD, ROOT, run } from './project.ts';

const NAME = `upstage-${manifest.version}-${process.platform}-${process.arch}`;

const TEXTS = {
  'INSTALL.txt': join(ROOT, 'bundle', 'INSTALL.txt'),
  LICENSE: join(ROOT, 'LICENSE'),
  'NOTICES.md': join(ROOT, 'NOTICES.md'),
  'licences/GPL-3.txt': '/usr/share/common-licenses/GPL-3',
  'licences/Inter-LICENSE.txt': join(ROOT, 'node_modules', LICENCE_FILES['Inter-LICENSE.txt']),
};

function pack(archive: string, from: string, names: readonly string[]): void {
  run(
    'tar',
    ['--create', '--gzip', '--file', archive, '--owner=0', '--group=0', '--numeric-owner', '--sort=name', ...names],
    from,
  );
}

/** Packs what is built, and gives the archive's path. */
export function writeArchive(folder: string = BUILD): string {
  const staging = mkdtempSync(join(tmpdir(), 'upstage-'));
  const [contents, archive] = [join(staging, NAME), join(folder, `${NAME}.tar.gz`)];
  try {
    mkdirSync(contents);
    for (const name of Object.keys(pluginFolders()))
      cpSync(join(BUILD, name), join(contents, name), { recursive: true });
    for (const [name, path] of Object.entries(TEXTS)) cpSync(path, join(contents, name));
    // The GPL asks that the VST3 comes with its source.
    pack(join(contents, 'source.tar.gz'), ROOT, [
      ...SOURCES,
      'package.json',
      'package-lock.json',
      'LICENSE',
      'README.md',
    ]);
    pack(`${archive}.part`, staging, [NAME]);
    renameSync(`${archive}.part`, archive);
    return archive;
  } finally {
    for (const path of [staging, `${archive}.part`]) rmSync(path, { recursive: true, force: true });
  }
}
