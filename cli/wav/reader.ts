import { closeSync, openSync, readSync } from 'node:fs';
import type { Channels } from '../../dsp-ts/blocks/context.ts';
import { limited } from '../../dsp-ts/blocks/units.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { sizeOfFile } from '../input-file.ts';
import { about } from '../messages.ts';
import { chunksOf, parseWav, type WavContents } from './parse.ts';
import type { SampleCodec } from './samples.ts';

export class WavReader implements Recording {
  readonly contents: WavContents;
  private readonly file: number;
  private bytes = Buffer.alloc(0);

  constructor(
    readonly path: string,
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

  get sampleRateHz(): number {
    return this.contents.sampleRateHz;
  }

  get frames(): number {
    return this.contents.frames;
  }

  get channels(): number {
    return this.contents.channels;
  }

  read(channels: Channels, start: number): void {
    const { dataOffset, encoding, frames } = this.contents;
    const frameBytes = channels.length * encoding.bytes;
    const from = limited(-start, 0, channels[0].length);
    const to = limited(frames - start, from, channels[0].length);
    const size = (to - from) * frameBytes;
    const bytes = about(`cannot read ${this.path}`, () => this.readAt(dataOffset + (start + from) * frameBytes, size));
    if (bytes.length < size) throw new Error(`${this.path}: it shrank while it was being read`);
    const filled = channels.map((channel) => channel.fill(0, 0, from).fill(0, to).subarray(from, to));
    this.codec.deinterleave(filled, bytes, encoding);
  }

  /** The first chunk with this id. `checkSize` may refuse it before it is read. */
  readChunk(wanted: string, checkSize: (bytes: number) => void): Buffer | undefined {
    for (const { id, offset, bytes } of chunksOf((at, count) => this.readAt(at, count))) {
      if (id !== wanted) continue;
      checkSize(bytes);
      return Buffer.from(this.readAt(offset, bytes));
    }
    return undefined;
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
