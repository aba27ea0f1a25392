import { writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { about, aboutAsync } from '../../../errors.ts';
import { remove } from '../../../platform/file-system/calls.ts';
import { cleanUpOnSignal } from '../../../platform/signals.ts';
import { type Bytes, spoolFault, temporaryName } from '../../byte-file.ts';

const PIECE_BYTES = 2 ** 20;

export function* piecesOf({ size, readAt }: Bytes): Generator<Buffer> {
  for (let at = 0; at < size; at += PIECE_BYTES) yield readAt(at, PIECE_BYTES);
}

/** Lends `use` a temporary file with these bytes, for a program that can seek only in a file with a name. */
export function withNamedCopy<Result>(file: Bytes, use: (path: string) => Promise<Result>): Promise<Result> {
  const path = temporaryName();
  return cleanUpOnSignal(
    // A signal must first kill the program, which may then hold the file for a moment more.
    () => Promise.resolve().then(() => remove(path)),
    async () => {
      // It is made at once, so that it can't appear after a signal has cleaned up.
      about(spoolFault(), () => writeFileSync(path, '', { flag: 'wx', mode: 0o600 }));
      await aboutAsync(spoolFault(), () => writeFile(path, piecesOf(file), { flag: 'r+' }));
      return use(path);
    },
  );
}
