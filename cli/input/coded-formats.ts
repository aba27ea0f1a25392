// FLAC, MP3, Ogg Vorbis and Ogg Opus: how to tell them, and their decoders. Each of those is loaded when it is needed.

import type { Bytes } from './byte-file.ts';
import { type OggStream, oggStreamOf } from './ogg.ts';

export interface Decoded {
  readonly channelData: Float32Array[];
  readonly samplesDecoded: number;
  readonly sampleRate: number;
  readonly bitDepth?: number;
  readonly errors: readonly unknown[];
}

export interface Decoder {
  readonly ready: Promise<void>;
  decode(bytes: Uint8Array): Decoded | Promise<Decoded>;
  flush?(): Promise<Decoded>;
  free(): void;
}

export interface CodedFormat extends Omit<OggStream, 'codec'> {
  readonly name: 'FLAC' | 'MP3' | 'Vorbis' | 'Opus';
  /** Where the decoder starts to read. */
  readonly audioOffset: number;
  /** The size of an ID3 tag at the start of the file, and that of the format's own tags. */
  readonly id3Bytes: number;
  readonly tagBytes: number;
  /** True if its channels are in film order, and not in that of WAV. */
  readonly filmOrder: boolean;
  createDecoder(): Promise<Decoder>;
}

const ID3_HEADER_BYTES = 10;
const MOST_FLAC_BLOCKS = 1000;
const FLAC_PADDING = 1;

const DECODERS = {
  FLAC: async () => new (await import('@wasm-audio-decoders/flac')).FLACDecoder(),
  MP3: async () => new (await import('mpg123-decoder')).MPEGDecoder(),
  Vorbis: async () => new (await import('@wasm-audio-decoders/ogg-vorbis')).OggVorbisDecoder(),
  Opus: async () => new (await import('ogg-opus-decoder')).OggOpusDecoder(),
} satisfies Record<string, () => Promise<Decoder>>;

function id3BytesOf({ readAt }: Bytes): number {
  const header = readAt(0, ID3_HEADER_BYTES);
  if (header.length < ID3_HEADER_BYTES || header.toString('latin1', 0, 3) !== 'ID3') return 0;
  const footerBytes = header[5] & 0x10 ? ID3_HEADER_BYTES : 0;
  return ID3_HEADER_BYTES + footerBytes + header.subarray(6).reduce((size, byte) => 128 * size + (byte & 0x7f), 0);
}

/** The decoder would search the pictures among these blocks for frames. */
function afterFlacBlocks({ readAt }: Bytes, start: number): Pick<CodedFormat, 'audioOffset' | 'tagBytes'> {
  let [audioOffset, tagBytes] = [start + 'fLaC'.length, 0];
  for (let count = 0, last = false; !last && count < MOST_FLAC_BLOCKS; count++) {
    const header = readAt(audioOffset, 4);
    if (header.length < 4) break;
    const bytes = header.readUIntBE(1, 3);
    last = header[0] >= 0x80;
    audioOffset += 4 + bytes;
    if ((header[0] & 0x7f) !== FLAC_PADDING) tagBytes += bytes;
  }
  return { audioOffset, tagBytes };
}

/** By its content, whatever its name. */
export function codedFormatOf(file: Bytes): CodedFormat | undefined {
  const id3Bytes = id3BytesOf(file);
  const start = Buffer.from(file.readAt(id3Bytes, 512));
  const format = (name: keyof typeof DECODERS): CodedFormat => ({
    name,
    audioOffset: id3Bytes,
    audioEnd: file.size,
    mostFrames: Infinity,
    unfinished: false,
    id3Bytes,
    tagBytes: 0,
    filmOrder: name === 'Vorbis' || name === 'Opus',
    createDecoder: DECODERS[name],
  });
  const mark = start.toString('latin1', 0, 4);
  if (mark === 'fLaC') return { ...format('FLAC'), ...afterFlacBlocks(file, id3Bytes) };
  const ogg = mark === 'OggS' && oggStreamOf(file, start);
  if (ogg) return { ...format(ogg.codec), ...ogg };
  // Eleven ones start an MPEG frame. AAC has them too, with a layer of zero. Some taggers leave zeros before it.
  const first = id3Bytes > 0 ? Math.max(0, start.findIndex(Boolean)) : 0;
  return start[first] === 0xff && start[first + 1] >= 0xe0 && (start[first + 1] & 6) !== 0 ? format('MP3') : undefined;
}
