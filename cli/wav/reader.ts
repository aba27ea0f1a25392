import { closeSync, openSync, readSync } from 'node:fs';
import type { Channels } from '../../dsp-ts/blocks/context.ts';
import { sizeOfFile } from '../input-file.ts';
import { about } from '../messages.ts';
import { parseWav, type WavContents } from './parse.ts';
import type { SampleCodec } from './samples.ts';

export class WavReader {
  readonly contents: WavContents;
  private readonly file: number;
  private bytes = Buffer.alloc(0);
  private nextFrame = 0;

  constructor(
    private readonly path: string,
    private readonly codec: SampleCodec,
  ) {
    const fileBytes = about(`cannot read ${path}`, () => sizeOfFile(path));
    this.file = about(`cannot read ${path}`, () => openSync(path, 'r'));
    try {
      this.contents = about(path, () => parseWav((offset, count) => this.readAt(offset, count), fileBytes));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Fills the channels with the next frames, and with silence past the end. */
  read(channels: Channels): void {
    const { dataOffset, encoding, frames } = this.contents;
    const frameBytes = channels.length * encoding.bytes;
    const count = Math.min(channels[0].length, frames - this.nextFrame);
    const bytes = about(`cannot read ${this.path}`, () =>
      this.readAt(dataOffset + this.nextFrame * frameBytes, count * frameBytes),
    );
    if (bytes.length < count * frameBytes) throw new Error(`${this.path}: it shrank while it was being read`);
    const filled = channels.map((channel) => channel.fill(0, count).subarray(0, count));
    this.codec.deinterleave(filled, bytes, encoding);
    this.nextFrame += count;
  }

  close(): void {
    closeSync(this.file);
  }

  /** The result is valid until the next call. */
  private readAt(offset: number, count: number): Buffer {
    if (this.bytes.length < count) this.bytes = Buffer.alloc(count);
    let done = 0;
    while (done < count) {
      const got = readSync(this.file, this.bytes, done, count - done, offset + done);
      if (got === 0) break;
      done += got;
    }
    return this.bytes.subarray(0, done);
  }
}
