// A FLAC, MP3 or Ogg file. It is decoded into a temporary file, so that it can be read in any order, and again.

import { openAsBlob } from 'node:fs';
import type { IAudioMetadata } from 'music-metadata';
import { metadataOfTags, type Tags, tagsIn } from '../metadata/tags.ts';
import type { AudioFile, Channelling, Opener } from './audio-file.ts';
import { ByteFile } from './byte-file.ts';
import { withSamples } from './chunked-file.ts';
import type { CodedFormat } from './coded-formats.ts';
import { type Decoding, decodeInto } from './decoding.ts';
import { checkFormat, checkMetadataSize } from './limits.ts';

/** An MP3 file without audio still has a frame that gives its length. */
const EMPTY_MP3_BYTES = 4096;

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
    format.mostFrames === 0 || file.size - format.audioOffset <= (format.name === 'MP3' ? EMPTY_MP3_BYTES : 0);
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
