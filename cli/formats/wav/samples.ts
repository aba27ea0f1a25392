// Between a WAV file's interleaved, little-endian samples and a float array for each channel.

import type { Channels } from '../../../dsp-ts/blocks/context.ts';

export interface Encoding {
  readonly bytes: 2 | 3 | 4;
  readonly float: boolean;
}

export const ENCODINGS = {
  '16': { bytes: 2, float: false },
  '24': { bytes: 3, float: false },
  '32': { bytes: 4, float: false },
  '32f': { bytes: 4, float: true },
} as const satisfies Record<string, Encoding>;

export type EncodingName = keyof typeof ENCODINGS;

/** The size of an integer's lowest bit, against full scale. */
export const stepOf = ({ bytes }: Encoding): number => 2 ** (1 - 8 * bytes);

export const isDithered = ({ bytes }: Encoding): boolean => bytes === 2;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function fullScale({ bytes }: Encoding): number {
  return 2 ** (8 * bytes - 1);
}

/** `bytes` holds exactly the channels' frames. */
export function deinterleave(channels: Channels, bytes: Uint8Array, encoding: Encoding): void {
  const view = viewOf(bytes);
  const step = 1 / fullScale(encoding);
  const stride = channels.length * encoding.bytes;
  for (const [index, channel] of channels.entries()) {
    for (let i = 0, at = index * encoding.bytes; i < channel.length; i++, at += stride) {
      if (encoding.float) channel[i] = view.getFloat32(at, true);
      else if (encoding.bytes === 2) channel[i] = view.getInt16(at, true) * step;
      else if (encoding.bytes === 3) channel[i] = ((view.getInt16(at + 1, true) << 8) | view.getUint8(at)) * step;
      else channel[i] = view.getInt32(at, true) * step;
    }
  }
}

/** After the gain, in single precision, integers are rounded to the nearest, a tie to the even one, and clipped. */
export function interleave(bytes: Uint8Array, channels: Channels, encoding: Encoding, gain = 1): void {
  const view = viewOf(bytes);
  const singleGain = Math.fround(gain);
  const scale = fullScale(encoding);
  const stride = channels.length * encoding.bytes;
  // For 32 bits, the largest float below full scale.
  const largest = scale - Math.max(1, scale / 2 ** 24);
  const { float, bytes: width } = encoding;
  for (const [index, channel] of channels.entries()) {
    for (let i = 0, at = index * width; i < channel.length; i++, at += stride) {
      const sample = Math.fround(channel[i] * singleGain);
      if (float) {
        view.setFloat32(at, sample, true);
        continue;
      }
      const integer = roundToEven(Math.min(Math.max(sample * scale, -scale), largest)) | 0;
      bytes[at] = integer;
      bytes[at + 1] = integer >> 8;
      if (width > 2) bytes[at + 2] = integer >> 16;
      if (width > 3) bytes[at + 3] = integer >> 24;
    }
  }
}

/** A double of this size has no fraction bits, so adding it rounds. */
const ROUNDER = 1.5 * 2 ** 52;

function roundToEven(value: number): number {
  return value + ROUNDER - ROUNDER;
}

/** The addon has faster twins of both functions. */
export const typescriptCodec = { deinterleave, interleave };

export type SampleCodec = typeof typescriptCodec;
