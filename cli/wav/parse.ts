import { FORMAT_EXTENSIBLE, FORMAT_FLOAT, FORMAT_PCM, GUID_TAIL, LARGEST_CHUNK_BYTES } from './header.ts';
import { ENCODINGS, type Encoding } from './samples.ts';

interface WavFormat {
  readonly channels: number;
  /** 0 if the file names no speakers. */
  readonly channelMask: number;
  readonly sampleRateHz: number;
  readonly encoding: Encoding;
}

export interface WavContents extends WavFormat {
  readonly dataOffset: number;
  readonly frames: number;
  /** Frames that the header promises and the file lacks. */
  readonly missingFrames: number;
}

/** Gives fewer bytes than asked for at the end of the file. */
export type ReadAt = (offset: number, bytes: number) => Buffer;

const RIFF_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const BASIC_FORMAT_BYTES = 16;
const EXTENSIBLE_FORMAT_BYTES = 40;

/** Real files have a few dozen. The limit stops a long walk through a file of zeros. */
const MOST_CHUNKS = 10000;

function parseFormat(chunk: Buffer): WavFormat {
  if (chunk.length < BASIC_FORMAT_BYTES) throw new Error('its fmt chunk is cut short');
  const extensible = chunk.readUInt16LE(0) === FORMAT_EXTENSIBLE;
  if (extensible && !chunk.subarray(26).equals(GUID_TAIL)) throw new Error('its samples are in an unknown format');
  const tag = chunk.readUInt16LE(extensible ? 24 : 0);
  const channels = chunk.readUInt16LE(2);
  const frameBytes = chunk.readUInt16LE(12);
  const bits = chunk.readUInt16LE(14);
  if (channels === 0) throw new Error('its header gives no channels');
  if (tag !== FORMAT_PCM && tag !== FORMAT_FLOAT) throw new Error(`its samples are compressed (format ${tag})`);
  if (frameBytes % channels !== 0 || bits > (8 * frameBytes) / channels) {
    throw new Error(`its header is inconsistent: ${channels} channels of ${bits} bits in ${frameBytes} bytes`);
  }
  const float = tag === FORMAT_FLOAT;
  const encoding = Object.values(ENCODINGS).find((e) => e.float === float && e.bytes === Math.ceil(bits / 8));
  if (!encoding || encoding.bytes * channels !== frameBytes) {
    const slotBits = (8 * frameBytes) / channels;
    const kind = `${bits}-bit ${float ? 'floats' : 'integers'}${slotBits > bits ? ` padded to ${slotBits}` : ''}`;
    throw new Error(`its samples are ${kind}; Upstage reads 16, 24 and 32-bit integers and 32-bit floats`);
  }
  return {
    channels,
    channelMask: extensible ? chunk.readUInt32LE(20) : 0,
    sampleRateHz: chunk.readUInt32LE(4),
    encoding,
  };
}

function parseRiffSize(header: Buffer): number {
  if (header.length === 0) throw new Error('the file is empty');
  const id = header.toString('latin1', 0, 4);
  if (['RIFX', 'RF64', 'BW64'].includes(id)) throw new Error(`it is an ${id} file; Upstage reads plain RIFF WAV`);
  if (id !== 'RIFF' || header.toString('latin1', 8, 12) !== 'WAVE') throw new Error('not a WAV file');
  return header.readUInt32LE(4);
}

/** `bytes` is what the header claims, which may be more than the file holds. */
export function* chunksOf(readAt: ReadAt): Generator<{ id: string; offset: number; bytes: number }> {
  let offset = RIFF_HEADER_BYTES;
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const header = readAt(offset, CHUNK_HEADER_BYTES);
    if (header.length < CHUNK_HEADER_BYTES) return;
    const bytes = header.readUInt32LE(4);
    offset += CHUNK_HEADER_BYTES;
    yield { id: header.toString('latin1', 0, 4), offset, bytes };
    offset += bytes + (bytes % 2);
  }
}

export function parseWav(readAt: ReadAt, fileBytes: number): WavContents {
  const riffEnd = CHUNK_HEADER_BYTES + parseRiffSize(readAt(0, RIFF_HEADER_BYTES));
  let format: WavFormat | undefined;
  let data: { offset: number; bytes: number } | undefined;
  for (const { id, offset, bytes } of chunksOf(readAt)) {
    if (id === 'fmt ') format = parseFormat(readAt(offset, Math.min(bytes, EXTENSIBLE_FORMAT_BYTES)));
    if (id === 'data') {
      // A writer that streamed, or that was interrupted, never came back to fill in the sizes.
      const unknown = bytes === LARGEST_CHUNK_BYTES || (bytes === 0 && riffEnd <= offset);
      data = { offset, bytes: unknown ? fileBytes - offset : bytes };
    }
    if (format && data) break;
  }
  if (!format) throw new Error('it has no fmt chunk');
  if (!data) throw new Error('it has no data chunk');
  const frameBytes = format.channels * format.encoding.bytes;
  const frames = Math.floor(Math.min(data.bytes, fileBytes - data.offset) / frameBytes);
  return { ...format, dataOffset: data.offset, frames, missingFrames: Math.floor(data.bytes / frameBytes) - frames };
}
