import { statSync } from 'node:fs';

/** Throws the cause unless it is a regular file. */
export function sizeOfFile(path: string): number {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'not a file'}`);
  return stats.size;
}
