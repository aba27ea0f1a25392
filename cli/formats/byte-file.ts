import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { about } from '../errors.ts';
import { open } from '../platform/file-system/calls.ts';
import { system } from '../platform/system/index.ts';
import type { ReadAt } from './wav/chunks.ts';

export interface Bytes {
  readonly size: number;
  readonly readAt: ReadAt;
}

/** An open file. However much is asked for, it takes no more memory than it has bytes to give. */
export class ByteFile implements Bytes {
  size: number;
  private bytes = Buffer.alloc(0);

  /** `path` is undefined if the file has no name. */
  constructor(
    readonly descriptor: number,
    readonly path?: string,
  ) {
    this.size = fstatSync(descriptor).size;
  }

  /** An empty, temporary file. It loses its name at once, so that nothing is left however the process ends. */
  static spool(): ByteFile {
    const path = temporaryName();
    const file = aboutSpool(() => new ByteFile(openSync(path, 'wx+', 0o600)));
    unlinkSync(path);
    return file;
  }

  readonly readAt: ReadAt = (offset, wanted) => {
    const count = Math.max(0, Math.min(wanted, this.size - offset));
    if (this.bytes.length < count) this.bytes = Buffer.alloc(count);
    let done = 0;
    while (done < count) {
      const got = readSync(this.descriptor, this.bytes, done, count - done, offset + done);
      if (got === 0) break;
      done += got;
    }
    return this.bytes.subarray(0, done);
  };

  append(bytes: Uint8Array): void {
    aboutSpool(() => writeFileSync(this.descriptor, bytes));
    this.size += bytes.length;
  }

  /** Gives a temporary file's space back. It is of no more use. */
  clear(): void {
    ftruncateSync(this.descriptor);
    this.size = 0;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export const temporaryName = (): string => join(tmpdir(), `upstage-${randomUUID()}`);

export const spoolFault = (): string =>
  `cannot write a temporary copy in ${tmpdir()} (${system.temporaryVariable} names another folder)`;

function aboutSpool<Result>(action: () => Result): Result {
  return about(spoolFault(), action);
}

export function withFile<Result>(path: string, use: (file: ByteFile) => Result): Result {
  const file = new ByteFile(open(path, 'r'), path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

export function bytesIn(buffer: Buffer): Bytes {
  return { size: buffer.length, readAt: (offset, count) => buffer.subarray(offset, offset + count) };
}
