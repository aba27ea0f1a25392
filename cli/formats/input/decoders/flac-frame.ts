// One FLAC frame (RFC 9639, section 9).

import { BitReader } from './bit-reader.ts';
import { crc8 } from './crc.ts';
import { readSubframe } from './flac-subframe.ts';
import type { IntegerKernels } from './integer-kernels.ts';

/** What a frame may leave to the stream's header. */
export interface FlacFormat {
  readonly sampleRateHz: number;
  readonly bits: number;
}

interface FrameHeader extends FlacFormat {
  readonly channelCount: number;
  readonly assignment: number;
  readonly frames: number;
  /** Of its first sample if `countsSamples`, and else of the frame. */
  readonly number: number;
  readonly countsSamples: boolean;
}

export interface FlacFrame extends FrameHeader {
  /** They hold until the next frame is read. */
  readonly channels: readonly Float64Array[];
  readonly bytes: number;
}

/** Nearly every frame fits in the first. The last is several times the largest frame, left uncompressed. */
export const FRAME_BYTES = [2 ** 16, 2 ** 20, 2 ** 24];

const SYNC = 0x7ffc;
const RATES = [0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];
const DEPTHS = [0, 8, 12, Number.NaN, 16, 20, 24, 32];
const PAIR = { leftSide: 8, sideRight: 9, midSide: 10 };
const MOST_SAMPLES = 2 ** 16;

const storage: Float64Array[] = [];

/** Coded as UTF-8 is, but with up to 36 bits. */
function readNumber(reader: BitReader): number {
  const first = reader.unsigned(8);
  const ones = Math.clz32(~(first << 24));
  let number = first & (0x7f >> ones);
  for (let i = 1; i < ones; i++) number = 64 * number + (reader.unsigned(8) & 0x3f);
  return number;
}

function readBlockSize(reader: BitReader, code: number): number {
  if (code >= 8) return 1 << code;
  if (code >= 6) return reader.unsigned(8 * (code - 5)) + 1;
  return code >= 2 ? 144 << code : 192 * code;
}

function readRate(reader: BitReader, code: number, stream: FlacFormat | undefined): number | undefined {
  if (code === 12) return 1000 * reader.unsigned(8);
  if (code === 13 || code === 14) return reader.unsigned(16) * (code === 13 ? 1 : 10);
  return code === 0 ? stream?.sampleRateHz : RATES[code];
}

function restorePair([left, right]: readonly Float64Array[], pair: number): void {
  if (pair === PAIR.leftSide) for (let i = 0; i < left.length; i++) right[i] = left[i] - right[i];
  if (pair === PAIR.sideRight) for (let i = 0; i < left.length; i++) left[i] += right[i];
  if (pair !== PAIR.midSide) return;
  for (let i = 0; i < left.length; i++) {
    // The mid channel lacks its lowest bit, which is that of the side.
    const side = right[i];
    left[i] += Math.ceil(side * 0.5);
    right[i] = left[i] - side;
  }
}

function readHeader(reader: BitReader, stream: FlacFormat | undefined): FrameHeader | undefined {
  if (reader.unsigned(15) !== SYNC) return undefined;
  const [countsSamples, sizeCode, rateCode] = [reader.unsigned(1) === 1, reader.unsigned(4), reader.unsigned(4)];
  const [assignment, depthCode, reserved] = [reader.unsigned(4), reader.unsigned(3), reader.unsigned(1)];
  const number = readNumber(reader);
  const frames = readBlockSize(reader, sizeCode);
  const sampleRateHz = readRate(reader, rateCode, stream);
  const bits = depthCode === 0 ? stream?.bits : DEPTHS[depthCode];
  if (reserved || assignment > PAIR.midSide || !frames || !sampleRateHz || !bits) return undefined;
  if (crc8(reader.toByteEnd()) !== reader.unsigned(8)) return undefined;
  const channelCount = assignment >= PAIR.leftSide ? 2 : assignment + 1;
  return { sampleRateHz, bits, channelCount, assignment, frames, number, countsSamples };
}

function decode(kernels: IntegerKernels, reader: BitReader, stream: FlacFormat | undefined): FlacFrame | undefined {
  const header = readHeader(reader, stream);
  if (!header) return undefined;
  const { assignment, bits } = header;
  const side = assignment >= PAIR.leftSide ? Number(assignment !== PAIR.sideRight) : -1;
  const channels = Array.from({ length: header.channelCount }, (_, i) => {
    storage[i] ??= new Float64Array(MOST_SAMPLES);
    return storage[i].subarray(0, header.frames);
  });
  if (!channels.every((channel, i) => readSubframe(kernels, reader, channel, bits + Number(i === side))))
    return undefined;
  if (kernels.crc16(reader.toByteEnd()) !== reader.unsigned(16)) return undefined;
  restorePair(channels, assignment);
  return { ...header, channels, bytes: reader.position / 8 };
}

/** The frame that these bytes start with: `unfinished` if it goes on past them, and undefined if there is none. */
export function readFlacFrame(
  kernels: IntegerKernels,
  bytes: Buffer,
  stream: FlacFormat | undefined,
): FlacFrame | 'unfinished' | undefined {
  try {
    return decode(kernels, new BitReader(bytes), stream);
  } catch (error) {
    if (error instanceof RangeError) return 'unfinished';
    throw error;
  }
}
