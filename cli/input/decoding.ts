// Runs a decoder over a file, into interleaved floats.

import { setImmediate } from 'node:timers/promises';
import { ENCODINGS } from '../wav/samples.ts';
import type { Opener } from './audio-file.ts';
import type { ByteFile } from './byte-file.ts';
import type { CodedFormat, Decoded } from './coded-formats.ts';

/** Small, because a few bytes of FLAC can hold seconds of silence. */
const PIECE_BYTES = 4096;

/** A decoder that complains this often about one piece is stuck. */
const MOST_COMPLAINTS = 10000;

/** Undefined if the decoder gives up. They print their errors as well as returning them. */
async function quietly(decode: () => Decoded | Promise<Decoded>): Promise<Decoded | undefined> {
  const { error } = console;
  let complaints = 0;
  console.error = () => {
    if (++complaints > MOST_COMPLAINTS) throw new Error('the decoder is stuck');
  };
  try {
    return await decode();
  } catch {
    return undefined;
  } finally {
    console.error = error;
  }
}

/** The FLAC decoder divides by the largest integer, which is a step less than full scale. This puts that right. */
function restoreIntegers(channels: readonly Float32Array[], bits: number): void {
  const fullScale = 2 ** (bits - 1);
  for (const channel of channels) {
    for (let i = 0; i < channel.length; i++) channel[i] = Math.round(channel[i] * (fullScale - 1)) / fullScale;
  }
}

export interface Decoding {
  readonly frames: number;
  readonly damaged: boolean;
}

/** Undefined if the decoder gives up, or the stream changes its rate or its channels. */
export async function decodeInto(
  { codec }: Opener,
  spool: ByteFile,
  file: ByteFile,
  format: CodedFormat,
  shape: { readonly channels: number; readonly sampleRateHz: number },
): Promise<Decoding | undefined> {
  const decoder = await format.createDecoder();
  await decoder.ready;
  let [frames, damaged] = [0, false];
  let bytes = new Uint8Array(0);
  const took = async (decode: () => Decoded | Promise<Decoded>): Promise<boolean> => {
    const decoded = await quietly(decode);
    if (!decoded) return false;
    const { channelData, samplesDecoded, sampleRate, bitDepth, errors } = decoded;
    damaged ||= errors.length > 0;
    if (samplesDecoded <= 0) return true;
    // The MP3 decoder doubles a mono channel.
    const channels = format.name === 'MP3' ? channelData.slice(0, shape.channels) : channelData;
    if (channels.length !== shape.channels || sampleRate !== shape.sampleRateHz) return false;
    if (format.name === 'FLAC' && bitDepth) restoreIntegers(channels, bitDepth);
    const size = 4 * channels.length * channels[0].length;
    if (bytes.length < size) bytes = new Uint8Array(size);
    codec.interleave(bytes.subarray(0, size), channels, ENCODINGS['32f']);
    spool.append(bytes.subarray(0, size));
    frames += channels[0].length;
    return true;
  };
  for (let at = format.audioOffset; at < format.audioEnd; at += PIECE_BYTES) {
    const piece = new Uint8Array(file.readAt(at, Math.min(PIECE_BYTES, format.audioEnd - at)));
    if (!(await took(() => decoder.decode(piece)))) return undefined;
    await setImmediate();
  }
  const { flush } = decoder;
  if (flush && format.audioOffset < file.size && !(await took(() => flush.call(decoder)))) return undefined;
  decoder.free();
  return { frames: Math.min(frames, format.mostFrames), damaged };
}
