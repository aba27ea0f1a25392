import { type Layout, wavChannelMask } from '../../dsp-ts/layouts.ts';
import type { Encoding } from './samples.ts';

export const FORMAT_PCM = 1;
export const FORMAT_FLOAT = 3;
export const FORMAT_EXTENSIBLE = 0xfffe;

/** What follows the format tag in the GUID of an extensible file. */
export const GUID_TAIL = Buffer.from('000000001000800000aa00389b71', 'hex');

export const LARGEST_CHUNK_BYTES = 0xffffffff;

export interface WavShape {
  readonly layout: Layout;
  readonly sampleRateHz: number;
  readonly encoding: Encoding;
  readonly frames: number;
  /** The format that every player knows. Only the extensible one has a channel mask. */
  readonly plain?: boolean;
  /** By id. They come before the samples. */
  readonly chunks?: Readonly<Record<string, Buffer>>;
}

function integer(value: number, bytes: 2 | 4): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, bytes);
  return buffer;
}

function chunkHeader(id: string, size: number): Buffer {
  return Buffer.concat([Buffer.from(id, 'latin1'), integer(size, 4)]);
}

function chunk(id: string, ...fields: Buffer[]): Buffer {
  const body = Buffer.concat(fields);
  return Buffer.concat([chunkHeader(id, body.length), body, Buffer.alloc(body.length % 2)]);
}

export function dataBytes({ layout, encoding, frames }: WavShape): number {
  return frames * layout.speakers.length * encoding.bytes;
}

/** All that comes before the samples. */
export function wavHeader(shape: WavShape): Buffer {
  const { layout, sampleRateHz, encoding, frames, plain, chunks = {} } = shape;
  const tag = encoding.float ? FORMAT_FLOAT : FORMAT_PCM;
  const frameBytes = layout.speakers.length * encoding.bytes;
  const extension = Buffer.concat([
    integer(8 * encoding.bytes, 2),
    integer(wavChannelMask(layout), 4),
    integer(tag, 2),
    GUID_TAIL,
  ]);
  const plainEnd = encoding.float ? [integer(0, 2)] : [];
  const format = chunk(
    'fmt ',
    integer(plain ? tag : FORMAT_EXTENSIBLE, 2),
    integer(layout.speakers.length, 2),
    integer(sampleRateHz, 4),
    integer(sampleRateHz * frameBytes, 4),
    integer(frameBytes, 2),
    integer(8 * encoding.bytes, 2),
    ...(plain ? plainEnd : [integer(extension.length, 2), extension]),
  );
  const size = dataBytes(shape);
  const others = Object.entries({ fact: integer(frames % 2 ** 32, 4), ...chunks }).map(([id, body]) => chunk(id, body));
  const beforeData = Buffer.concat([Buffer.from('WAVE'), format, ...others]);
  const riffSize = beforeData.length + 8 + size + (size % 2);
  if (riffSize > LARGEST_CHUNK_BYTES) {
    throw new Error(
      `it would be ${(size / 1e9).toFixed(1)} GB, and a WAV file ends at 4.3: use fewer bits or split the input`,
    );
  }
  return Buffer.concat([chunkHeader('RIFF', riffSize), beforeData, chunkHeader('data', size)]);
}
