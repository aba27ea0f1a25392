import type { Channels } from '../../dsp-ts/blocks/context.ts';
import { about } from '../messages.ts';
import type { OutputFile } from '../output-file.ts';
import { dataBytes, type WavShape, wavHeader } from './header.ts';
import type { SampleCodec } from './samples.ts';

/** Streams a WAV file whose length is known from the start. */
export class WavWriter {
  private peak = 0;
  private bytes = new Uint8Array(0);

  constructor(
    private readonly file: OutputFile,
    private readonly shape: WavShape,
    private readonly codec: SampleCodec,
  ) {
    file.write(about(`cannot write ${file.path}`, () => wavHeader(shape)));
  }

  /** Of the largest magnitude so far, before any clipping. */
  get peakDb(): number {
    return 20 * Math.log10(this.peak);
  }

  write(channels: Channels): void {
    const size = dataBytes({ ...this.shape, frames: channels[0].length });
    if (this.bytes.length < size) this.bytes = new Uint8Array(size);
    const bytes = this.bytes.subarray(0, size);
    this.peak = Math.max(this.peak, this.codec.interleave(bytes, channels, this.shape.encoding));
    this.file.write(bytes);
  }

  /** None, or one. `cureFor` names an option that would take so many dB off. */
  clippingWarnings(cureFor?: (excessDb: number) => string): string[] {
    const { peakDb } = this;
    if (peakDb <= 0 || this.shape.encoding.float) return [];
    const cure = cureFor ? ` or ${cureFor(Math.floor(10 * peakDb + 1) / 10)}` : '';
    return [`the output clipped: its peak was +${peakDb.toFixed(2)} dBFS; use --bit-depth 32f${cure}`];
  }

  /** A chunk of odd size is followed by a zero. */
  finish(): void {
    this.file.write(new Uint8Array(dataBytes(this.shape) % 2));
  }
}
