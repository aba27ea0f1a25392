// The blocks before a FLAC stream's frames (RFC 9639, section 8).

import type { Bytes } from '../../byte-file.ts';
import { BitReader } from './bit-reader.ts';
import type { FlacFormat } from './flac-frame.ts';

export const FLAC_MARK = 'fLaC';

const BLOCK = { streamInfo: 0, padding: 1 };
const BLOCK_HEADER_BYTES = 4;
const STREAM_INFO_BYTES = 34;
const MOST_BLOCKS = 10000;

export interface StreamInfo extends FlacFormat {
  readonly channels: number;
  readonly smallestBlock: number;
  readonly largestBlock: number;
  /** Each is missing if the encoder couldn't go back to write it. */
  readonly frames?: number;
  readonly md5?: Buffer;
}

export interface FlacHeader {
  /** A stream that was joined on its way has none. */
  readonly info?: StreamInfo;
  readonly audioOffset: number;
  readonly tagBytes: number;
  /** Where each block's body lies. */
  readonly blocks: readonly { readonly type: number; readonly offset: number; readonly bytes: number }[];
}

function parseStreamInfo(bytes: Buffer): StreamInfo | undefined {
  if (bytes.length < STREAM_INFO_BYTES) return undefined;
  const reader = new BitReader(bytes);
  const [smallestBlock, largestBlock, , sampleRateHz, channels, bits, frames] = [16, 16, 48, 20, 3, 5, 36].map(
    (width) => reader.unsigned(width),
  );
  const md5 = Buffer.from(bytes.subarray(reader.position / 8));
  return {
    smallestBlock,
    largestBlock,
    sampleRateHz,
    channels: channels + 1,
    bits: bits + 1,
    frames: frames || undefined,
    md5: md5.some(Boolean) ? md5 : undefined,
  };
}

export function readFlacHeader({ readAt, size }: Bytes, start: number): FlacHeader {
  if (readAt(start, FLAC_MARK.length).toString('latin1') !== FLAC_MARK)
    return { audioOffset: start, tagBytes: 0, blocks: [] };
  const blocks: FlacHeader['blocks'][number][] = [];
  let info: StreamInfo | undefined;
  let [audioOffset, tagBytes] = [start + FLAC_MARK.length, 0];
  for (let count = 0, last = false; !last && count < MOST_BLOCKS; count++) {
    const header = readAt(audioOffset, BLOCK_HEADER_BYTES);
    const whole = header.length === BLOCK_HEADER_BYTES;
    const [type, bytes] = [header[0] & 0x7f, whole ? header.readUIntBE(1, 3) : Infinity];
    last = header[0] >= 0x80;
    // The search for frames then starts here.
    if (audioOffset + BLOCK_HEADER_BYTES + bytes > size) break;
    audioOffset += BLOCK_HEADER_BYTES;
    if (type === BLOCK.streamInfo) info ??= parseStreamInfo(readAt(audioOffset, Math.min(bytes, STREAM_INFO_BYTES)));
    if (type !== BLOCK.padding) tagBytes += bytes;
    blocks.push({ type, offset: audioOffset, bytes });
    audioOffset += bytes;
  }
  return { info, audioOffset, tagBytes, blocks };
}
