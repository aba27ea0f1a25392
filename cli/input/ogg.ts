// The first and last pages of an Ogg file (RFC 3533), which say what it holds and where that ends.

import type { Bytes } from './byte-file.ts';

const HEADER_BYTES = 27;
const LARGEST_PAGE_BYTES = 65307;
const AT = { flags: 5, position: 6, serial: 14, segments: 26 };
const LAST_PAGE_FLAG = 4;
const OPUS_AT = { preSkip: 10, mappingFamily: 18 };
const FLAC_AT = { mark: 9, end: 51 };
const LAST_FLAC_BLOCK = 0x80;

export interface OggStream {
  readonly codec: 'FLAC' | 'Vorbis' | 'Opus';
  /** Of the last whole page. The decoders would make sound of a part of one. */
  readonly audioEnd: number;
  /** No more frames than this are real, and the rest is padding. */
  readonly mostFrames: number;
  readonly unfinished: boolean;
  /** The start of a plain FLAC file with this stream's format and tags, which the tag reader can't find in Ogg. */
  readonly flacHeader?: Buffer;
}

/** Infinity if even its header is cut short. */
function pageBytes(page: Buffer): number {
  const headerBytes = HEADER_BYTES + page[AT.segments];
  if (!(page.length >= headerBytes)) return Infinity;
  return page.subarray(HEADER_BYTES, headerBytes).reduce((sum, bytes) => sum + bytes, headerBytes);
}

function codecOf(packet: Buffer): OggStream['codec'] | undefined {
  const name = packet.toString('latin1', 0, 8);
  if (name.startsWith('\x01vorbis')) return 'Vorbis';
  if (name.startsWith('\x7fFLAC')) return 'FLAC';
  // Only mapping families 0 and 1 are speakers.
  return name === 'OpusHead' && packet[OPUS_AT.mappingFamily] <= 1 ? 'Opus' : undefined;
}

/** The first page holds the stream's format, and the second its tags, unless those need several. */
function flacHeaderOf({ readAt }: Bytes, start: Buffer, packet: Buffer): Buffer | undefined {
  const second = readAt(pageBytes(start), LARGEST_PAGE_BYTES);
  const tags = Buffer.from(second.subarray(HEADER_BYTES + second[AT.segments], pageBytes(second)));
  if (tags.length < 4 || tags.length < 4 + tags.readUIntBE(1, 3)) return undefined;
  tags[0] |= LAST_FLAC_BLOCK;
  return Buffer.concat([packet.subarray(FLAC_AT.mark, FLAC_AT.end), tags]);
}

/** Undefined for any other codec, and for a chain of streams, which the decoders can't follow. */
export function oggStreamOf(file: Bytes, start: Buffer): OggStream | undefined {
  const { readAt, size } = file;
  const packet = start.subarray(HEADER_BYTES + (start[AT.segments] ?? 0));
  const codec = codecOf(packet);
  if (!codec) return undefined;
  const from = Math.max(0, size - 2 * LARGEST_PAGE_BYTES);
  const end = readAt(from, size - from);
  let at = end.length;
  do at = end.subarray(0, at).lastIndexOf('OggS\0');
  while (at >= 0 && at + pageBytes(end.subarray(at)) > end.length);
  if (at < 0) return undefined;

  const page = end.subarray(at);
  if (page.readUInt32LE(AT.serial) !== start.readUInt32LE(AT.serial)) return undefined;
  const position = Number(page.readBigUInt64LE(AT.position));
  return {
    codec,
    audioEnd: from + at + pageBytes(page),
    mostFrames: Math.max(0, position - (codec === 'Opus' ? packet.readUInt16LE(OPUS_AT.preSkip) : 0)),
    unfinished: (page[AT.flags] & LAST_PAGE_FLAG) === 0,
    flacHeader: codec === 'FLAC' ? flacHeaderOf(file, start, packet) : undefined,
  };
}
