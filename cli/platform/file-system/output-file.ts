import { fstatSync, type Stats } from 'node:fs';
import { isatty } from 'node:tty';
import { about, aboutAsync } from '../../errors.ts';
import { realPath, statIfThere } from './calls.ts';
import { isSameFile } from './identity.ts';
import { STANDARD_STREAM } from './names.ts';

/** Takes bytes from the first to the last. */
export interface OutputFile {
  /** `fill` puts so many bytes in their place, which saves a copy. */
  write(size: number, fill: (bytes: Uint8Array) => void): Promise<void>;
  end(): Promise<void>;
}

export const writeBytes = (file: OutputFile, bytes: Uint8Array): Promise<void> =>
  file.write(bytes.length, (room) => room.set(bytes));

export async function writeWhole(file: OutputFile, text: string): Promise<void> {
  await writeBytes(file, Buffer.from(text));
  await file.end();
}

/** The file to create or replace, behind any link. Throws if it may not be written: an input never may, by any name. */
export function destinationOf(path: string, inputs: readonly Stats[], force = false): string {
  return about(`cannot write ${path}`, () => {
    const standard = path === STANDARD_STREAM;
    const existing = standard ? fstatSync(1) : statIfThere(path);
    if (!existing) return path;
    if (inputs.some((input) => isSameFile(input, existing))) throw new Error('it is the input file');
    if (standard && isatty(1)) throw new Error('standard output is a terminal');
    if (standard) return path;
    if (!existing.isFile()) throw new Error(existing.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    if (!force) throw new Error('it exists already; --force replaces it');
    return realPath(path);
  });
}

/** For a pipe. `send` must be done with its bytes when it resolves. */
export function pipedFile(send: (bytes: Uint8Array) => Promise<void>, end = async (): Promise<void> => {}): OutputFile {
  let buffer = new Uint8Array(0);
  return {
    write(size, fill) {
      if (buffer.length !== size) buffer = new Uint8Array(size);
      fill(buffer);
      return send(buffer);
    },
    end() {
      buffer = new Uint8Array(0);
      return end();
    },
  };
}

export function standardOutput(): OutputFile {
  // The callback of each write gets the error.
  process.stdout.on('error', () => {});
  const send = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())));
  return pipedFile((bytes) => aboutAsync('cannot write to standard output', () => send(bytes)));
}
