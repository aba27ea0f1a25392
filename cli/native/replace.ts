// Puts a plugin in the place of one that a host may have loaded. Writing into that one would crash the host.

import { existsSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { rename } from '../platform/file-system/calls.ts';

const STAGING = '.upstage-';

/** Windows moves a loaded binary, but won't delete it. The next install does. */
async function removeStaging(folder: string): Promise<void> {
  const names = readdirSync(folder).filter((entry) => new RegExp(`^\\${STAGING}\\w{6}$`).test(entry));
  await Promise.allSettled(names.map((name) => rm(join(folder, name), { recursive: true })));
}

/** After a failure the old one is still there, and whole. */
export async function replace(from: string, to: string): Promise<void> {
  const folder = dirname(to);
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, STAGING));
  const [fresh, old] = [join(staging, basename(to)), join(staging, 'old')];
  try {
    await cp(from, fresh, { recursive: true });
    if (existsSync(to)) rename(to, old);
    rename(fresh, to);
  } catch (error) {
    if (existsSync(old)) rename(old, to);
    throw error;
  } finally {
    await removeStaging(folder);
  }
}
