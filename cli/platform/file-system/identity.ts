import type { Stats } from 'node:fs';

/**
 * The same for every name of one file. NTFS numbers its files with 64 bits, of which a number keeps 53, so that
 * neighbours can seem to be one. Their dates and sizes tell those apart.
 */
export function identityOf({ dev, ino, birthtimeMs, size }: Stats): string {
  return (Number.isSafeInteger(ino) ? [dev, ino] : [dev, ino, birthtimeMs, size]).join(':');
}

export const isSameFile = (a: Stats, b: Stats): boolean => a.isFile() && identityOf(a) === identityOf(b);

/** What has happened to a file between two looks at its name, as in "it grew". Undefined if nothing has. */
export function changeBetween(before: Stats, after: Stats): string | undefined {
  if (after.dev !== before.dev || after.ino !== before.ino) return 'it was replaced';
  if (after.size !== before.size) return after.size > before.size ? 'it grew' : 'it shrank';
  return after.mtimeMs === before.mtimeMs ? undefined : 'it was changed';
}
