// mpg123, libvorbis and libopus, as WebAssembly. Each is loaded when it is needed.

import { Undecodable } from './decoded-sound.ts';

declare const WebAssembly: { Memory: new (pages: { initial: number }) => unknown };

interface Decoded {
  readonly channelData: Float32Array[];
  readonly samplesDecoded: number;
  readonly errors: readonly unknown[];
}

interface Library {
  readonly ready: Promise<void>;
  decode(bytes: Uint8Array): Decoded | Promise<Decoded>;
  free(): void;
}

const LIBRARIES = {
  MP3: async () => new (await import('mpg123-decoder')).MPEGDecoder(),
  Vorbis: async () => new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder(),
  Opus: async () => new (await import('ogg-opus-decoder')).OggOpusDecoder(),
} satisfies Record<string, () => Promise<Library>>;

/** A decoder that complains this often about one piece is stuck. */
const MOST_COMPLAINTS = 10000;

export class LibraryDecoder {
  /** True once it has met data that it couldn't decode. */
  complained = false;

  private constructor(
    private readonly name: string,
    private readonly library: Library,
  ) {}

  static async create(name: keyof typeof LIBRARIES): Promise<LibraryDecoder> {
    try {
      // A library that can't get its two memories fails where nothing can catch it. Each reserves about 10 GB of addresses.
      Array.from({ length: 2 }, () => new WebAssembly.Memory({ initial: 1 }));
    } catch {
      throw new Undecodable(`the ${name} decoder can't get its memory`);
    }
    const library = await LIBRARIES[name]();
    await library.ready;
    return new LibraryDecoder(name, library);
  }

  /** No channels, if these bytes complete no samples. The libraries print their errors as well as returning them. */
  async decode(bytes: Uint8Array): Promise<Float32Array[]> {
    const { error } = console;
    let complaints = 0;
    console.error = () => {
      if (++complaints > MOST_COMPLAINTS) throw new Error('the decoder is stuck');
    };
    try {
      const { channelData, samplesDecoded, errors } = await this.library.decode(new Uint8Array(bytes));
      this.complained ||= errors.length > 0;
      return samplesDecoded > 0 ? channelData : [];
    } catch {
      throw new Undecodable(`the ${this.name} decoder can't read it`);
    } finally {
      console.error = error;
    }
  }

  free(): void {
    this.library.free();
  }
}
