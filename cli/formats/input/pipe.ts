// An input that can be read only once, from its start to its end.

import type { Readable } from 'node:stream';
import { aboutAsync } from '../../errors.ts';
import { ByteFile, bytesIn } from '../byte-file.ts';
import { checkFormat } from '../limits.ts';
import type { ReadAt } from '../wav/chunks.ts';
import type { Contents, PcmContents } from '../wav/contents.ts';
import { parseWav } from '../wav/parse.ts';
import { type AudioFile, type Opener, readSamples } from './audio-file.ts';
import { describe } from './chunked-file.ts';

/** It holds the header of any stream. */
const HEAD_BYTES = 2 ** 16;

export class Pipe {
  /** The bytes that have arrived and are still needed, and where they start in the stream. */
  private held = Buffer.alloc(0);
  private heldFrom = 0;
  private ended = false;
  private readonly pieces: AsyncIterableIterator<Buffer>;

  constructor(private readonly stream: Readable) {
    this.pieces = stream[Symbol.asyncIterator]();
  }

  /** What the first bytes say, if they are a WAV header. A format past the limits is refused without reading on. */
  async peek(): Promise<Contents | undefined> {
    await this.hold(0, HEAD_BYTES);
    let contents: Contents;
    try {
      contents = parseWav(this.readAt, this.held.length, true);
    } catch {
      // The whole input may yet make sense, and is refused with its cause if it doesn't.
      return undefined;
    }
    checkFormat(contents);
    return contents;
  }

  /** Copies all of it to a temporary file. */
  async spool(opener: Opener): Promise<ByteFile> {
    const file = opener.keep(ByteFile.spool());
    file.append(this.held);
    for await (const piece of this.pieces) file.append(piece);
    return file;
  }

  /** The samples as they arrive. Call it after `peek`, with what that gave. */
  async flow(opener: Opener, path: string, contents: PcmContents): Promise<AudioFile> {
    const { dataOffset, channels, encoding, sampleRateHz } = contents;
    const frameBytes = channels * encoding.bytes;
    const length = (): number =>
      this.ended ? Math.floor((this.heldFrom + this.held.length - dataOffset) / frameBytes) : Infinity;
    return {
      ...(await describe(opener, path, bytesIn(this.readAt(0, dataOffset)), contents)),
      sampleRateHz,
      fine: encoding.bytes > 3,
      frames: length(),
      waitFor: (start, end) =>
        aboutAsync(`cannot read ${path}`, () =>
          this.hold(dataOffset + start * frameBytes, dataOffset + end * frameBytes).then(length),
        ),
      read: (outputs, start) =>
        readSamples(opener.codec, this.readAt, { ...contents, frames: length() }, outputs, start),
    };
  }

  close(): void {
    this.stream.destroy();
  }

  /** It gives a copy, since a reader may swap the bytes in place. */
  private readonly readAt: ReadAt = (offset, count) =>
    Buffer.from(this.held.subarray(offset - this.heldFrom, offset - this.heldFrom + count));

  /** Waits for the bytes up to `end`, and drops those before `start`. */
  private async hold(start: number, end: number): Promise<void> {
    let size = this.heldFrom + this.held.length;
    if (this.ended || size >= end) return;
    const from = Math.min(start, size);
    const pieces: Buffer[] = [this.held.subarray(from - this.heldFrom)];
    while (size < end && !this.ended) {
      const { done = false, value = Buffer.alloc(0) } = await this.pieces.next();
      pieces.push(value);
      size += value.length;
      this.ended = done;
    }
    this.held = Buffer.concat(pieces);
    this.heldFrom = from;
  }
}
