// A FLAC, MP3 or Ogg file. It is decoded into a temporary file, so that it can be read in any order, and again.

import { openAsBlob } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { IAudioMetadata } from 'music-metadata';
import { checkFormat, checkMetadataSize } from '../limits.ts';
import { metadataOfTags, type Tags, tagsIn } from '../metadata/tags.ts';
import { ENCODINGS } from '../wav/samples.ts';
import type { AudioFile, Channelling, Opener } from './audio-file.ts';
import { ByteFile } from './byte-file.ts';
import { withSamples } from './chunked-file.ts';
import type { CodedFormat, Decoded } from './coded-formats.ts';

/** Small, because a few bytes of FLAC can hold seconds of silence. */
const PIECE_BYTES = 4096;

/** A decoder that complains this often about one piece is stuck. */
const MOST_COMPLAINTS = 10000;

/** The stated length of an MP3 file includes what its encoder added at both ends. */
const MP3_PADDING_FRAMES = 4 * 1152;

/** What each count of channels means in FLAC, and in Vorbis and Opus. */
const FLAC_MASKS = [0, 0, 0, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];
const VORBIS_LABELS = [
  'L C R',
  'L R Ls Rs',
  'L C R Ls Rs',
  'L C R Ls Rs LFE',
  'L C R Ls Rs Cs LFE',
  'L C R Ls Rs Lrs Rrs LFE',
];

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

interface Decoding {
  readonly frames: number;
  readonly damaged: boolean;
}

/** Undefined if the decoder gives up, or the stream changes its rate or its channels. */
async function decodeInto(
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

function channellingOf(channels: number, { filmOrder }: CodedFormat, tags: Tags): Channelling {
  if (filmOrder) return { channels, channelMask: 0, labels: VORBIS_LABELS[channels - 3]?.split(' ') };
  return { channels, channelMask: Number(tags.get('WAVEFORMATEXTENSIBLE_CHANNEL_MASK') ?? FLAC_MASKS[channels]) >>> 0 };
}

async function readTags(file: ByteFile, { flacHeader }: CodedFormat, from: number): Promise<IAudioMetadata> {
  const { parseBlob } = await import('music-metadata');
  const blob = flacHeader ? new Blob([flacHeader]) : await openAsBlob(file.path ?? `/dev/fd/${file.descriptor}`);
  return parseBlob(blob.slice(from), { skipCovers: true });
}

export interface CodedFile {
  readonly audio: AudioFile;
  readonly damaged: boolean;
  readonly warnings: readonly string[];
}

function warningsAbout(
  path: string,
  format: CodedFormat,
  { frames, damaged }: Decoding,
  statedFrames: number,
): string[] {
  if (damaged) return [`${path} is damaged: only ${frames} of its frames could be decoded`];
  if (format.unfinished) return [`${path} is cut short: it ends after ${frames} frames`];
  const padding = format.name === 'MP3' ? MP3_PADDING_FRAMES : 0;
  return statedFrames > frames + padding
    ? [`${path} is cut short or damaged: ${frames} of its ${statedFrames} frames could be decoded`]
    : [];
}

/** Undefined if the decoder can make nothing of it. */
export async function openCoded(
  opener: Opener,
  path: string,
  file: ByteFile,
  format: CodedFormat,
): Promise<CodedFile | undefined> {
  const { id3Bytes, tagBytes } = format;
  const stream = await readTags(file, format, id3Bytes).catch(() => undefined);
  const { numberOfChannels: channels, sampleRate, duration = 0, bitsPerSample = 0 } = stream?.format ?? {};
  if (!stream || !channels || !sampleRate) return undefined;
  // An Opus header gives the rate of what was encoded.
  const shape = { channels, sampleRateHz: format.name === 'Opus' ? 48000 : sampleRate };
  checkFormat(shape);

  const spool = opener.keep(ByteFile.spool());
  const decoding = await decodeInto(opener, spool, file, format, shape);
  const mayBeEmpty =
    format.mostFrames === 0 || file.size - format.audioOffset <= (format.name === 'MP3' ? PIECE_BYTES : 0);
  if (!decoding || (decoding.frames === 0 && !mayBeEmpty)) return undefined;
  const { frames, damaged } = decoding;

  const metadata: AudioFile['metadata'] = async () => {
    checkMetadataSize('metadata', id3Bytes + tagBytes);
    const id3 = id3Bytes > 0 ? Buffer.from(file.readAt(0, id3Bytes)) : undefined;
    return metadataOfTags(tagsIn(id3 ? await readTags(file, format, 0).catch(() => stream) : stream), id3);
  };
  const description = { path, ...channellingOf(channels, format, tagsIn(stream)), metadata };
  const encoding = { kind: 'float', bytes: 4, bigEndian: false } as const;
  const decoded = withSamples(opener, description, spool, { ...shape, encoding, dataOffset: 0, frames });
  // An Ogg stream's own count may start anywhere.
  const stated = format.mostFrames < Infinity ? 0 : Math.round(duration * sampleRate);
  return {
    audio: { ...decoded, fine: format.name !== 'FLAC' || bitsPerSample > 24 },
    damaged,
    warnings: warningsAbout(path, format, decoding, stated),
  };
}
