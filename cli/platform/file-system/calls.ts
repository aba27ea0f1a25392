// The calls on paths that a user gave or a folder held. Unlike Node's own, they take and give names that aren't UTF-8.

import fs from 'node:fs';
import { whenFree } from './in-use.ts';
import { nameOf, systemName } from './names.ts';

export const stat = (path: string): fs.Stats => fs.statSync(systemName(path));

/** Undefined if there is no such file. Any other failure throws. */
export const statIfThere = (path: string): fs.Stats | undefined =>
  fs.statSync(systemName(path), { throwIfNoEntry: false });

/** Infinity on a disk that doesn't tell its size, as some network disks don't. */
export function freeBytesIn(folder: string): number {
  const { blocks, bavail, bsize } = fs.statfsSync(systemName(folder));
  return blocks > 0 ? bavail * bsize : Infinity;
}

export const exists = (path: string): boolean => fs.existsSync(systemName(path));

export const checkReadable = (path: string): void => fs.accessSync(systemName(path), fs.constants.R_OK);

export const open = (path: string, flags: string | number): number => fs.openSync(systemName(path), flags);

export const readFile = (path: string): Buffer => fs.readFileSync(systemName(path));

export const readStream = (path: string): fs.ReadStream => fs.createReadStream(systemName(path));

export const namesIn = (folder: string): string[] => fs.readdirSync(systemName(folder), 'buffer').map(nameOf);

export const realPath = (path: string): string => nameOf(fs.realpathSync.native(systemName(path), 'buffer'));

export const rename = (from: string, to: string): void =>
  whenFree(() => fs.renameSync(systemName(from), systemName(to)));

/** Not by `rmSync`: on Windows, some versions of Node 24 crash in it, or do nothing, if a path isn't ASCII. */
export function remove(path: string): void {
  if (exists(path)) whenFree(() => fs.unlinkSync(systemName(path)));
}

export function makeFolder(path: string): void {
  fs.mkdirSync(systemName(path), { recursive: true });
}
