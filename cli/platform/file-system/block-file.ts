// A file that is written and read in large blocks, in the background. A bounce passes gigabytes through it once, and
// finding room for them in the file cache takes a third of its time. So it uses direct I/O, while the disk keeps up.

import { closeSync, constants, read, write } from 'node:fs';
import { system } from '../system/index.ts';
import { type Blocks, PAGE_BYTES } from './blocks.ts';
import { open } from './calls.ts';

type Direction = 'read' | 'write';

/** A short file is quicker in the cache. */
const CACHED_BYTES = 2 ** 22;

/** How long the process may wait for disks, at first and for each byte. While it has waited longer, it uses the cache. */
const PATIENCE = { ms: 500, msPerByte: 1e-6 };
let patienceMs = PATIENCE.ms;

const move = (direction: Direction, descriptor: number, bytes: Uint8Array, position: number): Promise<number> =>
  new Promise((resolve, reject) => {
    const done = (error: Error | null, count: number): void => (error ? reject(error) : resolve(count));
    if (direction === 'read') read(descriptor, bytes, 0, bytes.length, position, done);
    else write(descriptor, bytes, 0, bytes.length, position, done);
  });

/** A disk that has no direct I/O, or wants larger pages, answers with this error. */
function unlessUnsupported(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== 'EINVAL') throw error;
}

export class BlockFile {
  readonly descriptor: number;
  private readonly direct?: number;
  /** The block that is being filled, how many of its bytes are, and where it starts in the file. */
  private block?: Uint8Array;
  private filled = 0;
  private position = 0;
  /** One transfer is under way at a time. */
  private transfer: Promise<void> = Promise.resolve();

  constructor(
    path: string,
    flags: string,
    private readonly blocks: Blocks,
  ) {
    this.descriptor = open(path, flags);
    try {
      if (system.directFlag && blocks.findPages) this.direct = open(path, constants.O_RDWR | system.directFlag);
    } catch (error) {
      unlessUnsupported(error);
    }
  }

  /** `fill` puts so many bytes where they wait for the disk. A failure to write them shows in a later call. */
  async append(size: number, fill: (bytes: Uint8Array) => void): Promise<void> {
    if (!this.block || this.filled + size > this.block.length) {
      const wholePages = this.filled - (this.filled % PAGE_BYTES);
      await this.waitForDisk();
      const next = this.blocks.take(size);
      if (this.block) next.set(this.block.subarray(wholePages, this.filled));
      this.send(wholePages);
      this.block = next;
    }
    fill(this.block.subarray(this.filled, this.filled + size));
    this.filled += size;
  }

  /** Waits until all is written. */
  async flush(): Promise<void> {
    await this.waitForDisk();
    this.send(this.filled);
    await this.waitForDisk();
  }

  /** Reads back what was appended, in pieces of this size. Each lasts until the next is asked for. */
  async *pieces(size: number): AsyncGenerator<Uint8Array> {
    await this.flush();
    const pair = [this.blocks.take(size), this.blocks.take(size)];
    const step = size * Math.floor(Math.min(pair[0].length, pair[1].length) / size);
    const blockAt = (at: number): Uint8Array => pair[(at / step) % 2].subarray(0, Math.min(step, this.position - at));
    this.start('read', blockAt(0), 0);
    for (let at = 0; at < this.position; at += step) {
      await this.waitForDisk();
      if (at + step < this.position) this.start('read', blockAt(at + step), at + step);
      const block = blockAt(at);
      for (let from = 0; from < block.length; from += size) yield block.subarray(from, from + size);
    }
    for (const block of pair) this.blocks.giveBack(block);
  }

  /** A network disk may only now say that it is full. */
  async close(): Promise<void> {
    await Promise.allSettled([this.transfer]);
    if (this.direct !== undefined) closeSync(this.direct);
    closeSync(this.descriptor);
  }

  private send(size: number): void {
    const { block } = this;
    if (!block) return;
    this.start('write', block.subarray(0, size), this.position, () => this.blocks.giveBack(block));
    this.block = undefined;
    this.position += size;
    this.filled -= size;
  }

  private start(direction: Direction, bytes: Uint8Array, position: number, done?: () => void): void {
    patienceMs += bytes.length * PATIENCE.msPerByte;
    this.transfer = this.moveAll(direction, bytes, position).then(done);
    // `waitForDisk` throws the error. Until then, Node must not take it for an unhandled one.
    this.transfer.catch(() => {});
  }

  private async waitForDisk(): Promise<void> {
    const startMs = performance.now();
    await this.transfer;
    patienceMs -= performance.now() - startMs;
  }

  private async moveAll(direction: Direction, bytes: Uint8Array, position: number): Promise<void> {
    for (let done = 0; done < bytes.length; ) {
      const [rest, at] = [bytes.subarray(done), position + done];
      const suits = at >= CACHED_BYTES && at % PAGE_BYTES === 0 && rest.length % PAGE_BYTES === 0 && patienceMs > 0;
      const direct = suits && this.direct ? await move(direction, this.direct, rest, at).catch(unlessUnsupported) : 0;
      const count = direct || (await move(direction, this.descriptor, rest, at));
      if (count === 0) throw new Error('it was cut short');
      done += count;
    }
  }
}
