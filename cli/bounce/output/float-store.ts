import { ftruncateSync } from 'node:fs';
import type { Channels } from '../../../dsp-ts/blocks/context.ts';
import type { Progress } from '../../../dsp-ts/offline/progress.ts';
import { CHUNK_FRAMES } from '../../../dsp-ts/offline/recording.ts';
import { aboutAsync, causeOf } from '../../errors.ts';
import type { Job } from '../../job.ts';
import { BlockFile } from '../../platform/file-system/block-file.ts';
import { remove } from '../../platform/file-system/calls.ts';
import { hiddenNameIn } from '../../platform/file-system/draft.ts';
import type { Chunks, Store } from '../sound.ts';

const CHANNEL_BYTES = CHUNK_FRAMES * Float32Array.BYTES_PER_ELEMENT;

/** Every chunk takes the room of a whole one. The engine's latency and the end each cut one short. */
export const storeBytes = (channels: number, frames: number): number =>
  (Math.floor(frames / CHUNK_FRAMES) + 3) * channels * CHANNEL_BYTES;

/** An upmix as floats, in a temporary file. It loses its name at once, so nothing is left however the process ends. */
export class FloatStore implements Store {
  private readonly file: BlockFile;
  private readonly lengths: number[] = [];

  /** Throws if the folder can't have a file of this size, as a FAT disk can't past 4 GiB. */
  constructor(
    job: Job,
    private readonly folder: string,
    private readonly channels: number,
    frames: number,
  ) {
    const name = hiddenNameIn(folder);
    this.file = job.keep(new BlockFile(name, 'wx+', job.blocks));
    remove(name);
    ftruncateSync(this.file.descriptor, storeBytes(channels, frames));
  }

  add(chunk: Channels): Promise<void> {
    this.lengths.push(chunk[0].length);
    return aboutAsync(`cannot write a temporary file in ${this.folder}`, () =>
      this.file.append(this.channels * CHANNEL_BYTES, (bytes) => {
        for (const [i, channel] of this.channelsIn(bytes, chunk[0].length).entries()) channel.set(chunk[i]);
      }),
    );
  }

  async *chunks(progress: Progress): Chunks {
    let done = 0;
    try {
      for await (const bytes of this.file.pieces(this.channels * CHANNEL_BYTES)) {
        yield this.channelsIn(bytes, this.lengths[done++]);
        await progress(done / this.lengths.length);
      }
    } catch (cause) {
      throw new Error(`cannot use a temporary file in ${this.folder}: ${causeOf(cause)}`, { cause });
    }
  }

  private channelsIn({ buffer, byteOffset }: Uint8Array, frames: number): Float32Array[] {
    return Array.from(
      { length: this.channels },
      (_, i) => new Float32Array(buffer, byteOffset + i * CHANNEL_BYTES, frames),
    );
  }
}
