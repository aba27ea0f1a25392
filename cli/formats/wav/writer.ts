import type { Channels } from '../../../dsp-ts/blocks/context.ts';
import { type OutputFile, writeBytes } from '../../platform/file-system/output-file.ts';
import { dataBytes, type WavShape, wavHeader } from './header.ts';
import type { SampleCodec } from './samples.ts';

/** Streams a WAV file. The header goes out with the first samples, so an album's later files stay closed until then. */
export class WavWriter {
  private state: 'new' | 'started' | 'ended' = 'new';

  constructor(
    private readonly file: OutputFile,
    private readonly shape: WavShape,
    private readonly codec: SampleCodec,
  ) {}

  async write(channels: Channels): Promise<void> {
    const { encoding } = this.shape;
    const size = channels.length * channels[0].length * encoding.bytes;
    await this.start();
    await this.file.write(size, (bytes) => this.codec.interleave(bytes, channels, encoding));
  }

  async end(): Promise<void> {
    if (this.state === 'ended') return;
    await this.start();
    this.state = 'ended';
    // A chunk of odd size is followed by a zero.
    if (dataBytes(this.shape) % 2 === 1) await writeBytes(this.file, new Uint8Array(1));
    await this.file.end();
  }

  private async start(): Promise<void> {
    if (this.state !== 'new') return;
    this.state = 'started';
    await writeBytes(this.file, wavHeader(this.shape));
  }
}
