// A FLAC, MP3 or Ogg file: which it is, its tags, and its decoded sound.

import { ByteFile, type Bytes } from '../byte-file.ts';
import { blobOf } from '../file-blob.ts';
import { checkMetadataSize } from '../limits.ts';
import type { Metadata } from '../metadata/metadata.ts';
import { metadataOfTags, type Tags, tagsIn } from '../metadata/tags.ts';
import type { AudioFile, Opener, Reading } from './audio-file.ts';
import { DecodedSound, Undecodable } from './decoders/decoded-sound.ts';
import { decodeFlac, type FlacSource } from './decoders/flac.ts';
import { FLAC_MARK, readFlacHeader } from './decoders/flac-header.ts';
import { id3BytesAt } from './decoders/id3.ts';
import { typescriptIntegerKernels } from './decoders/integer-kernels.ts';
import { decodeMp3 } from './decoders/mp3.ts';
import { firstFrameOffset, mpegFrameAt } from './decoders/mpeg-frames.ts';
import { decodeOgg } from './decoders/ogg.ts';
import { OGG_MARK } from './decoders/ogg-pages.ts';
import { fileOfTimeline } from './timeline.ts';

export type CodedFormat = 'FLAC' | 'MP3' | 'Ogg';

/** By its content, whatever its name. */
export function codedFormatOf(file: Bytes): CodedFormat | undefined {
  const mark = file.readAt(id3BytesAt(file, 0), 4).toString('latin1');
  if (mark === FLAC_MARK) return 'FLAC';
  if (mark === OGG_MARK) return 'Ogg';
  return mpegFrameAt(file, firstFrameOffset(file)) && 'MP3';
}

/** Undefined if they can't be read. */
async function readTags(file: ByteFile, from: number): Promise<Tags | undefined> {
  const { parseBlob } = await import('music-metadata');
  return parseBlob(blobOf(file, from), { skipCovers: true }).then(tagsIn, () => undefined);
}

/** Throws `Undecodable` where FFmpeg may do better. */
export async function openCoded(
  opener: Opener,
  path: string,
  file: ByteFile,
  format: CodedFormat,
  { needsMetadata }: Reading = {},
): Promise<AudioFile> {
  const id3Bytes = id3BytesAt(file, 0);
  let [flacTags, tagBytes]: [Tags | undefined, number] = [undefined, id3Bytes];
  const readMetadata = async (warnings: string[]): Promise<Metadata> => {
    checkMetadataSize('metadata', tagBytes);
    const id3 = id3Bytes > 0 ? Buffer.from(file.readAt(0, id3Bytes)) : undefined;
    const tags = (id3 && (await readTags(file, 0))) ?? flacTags ?? (await readTags(file, id3Bytes));
    if (!tags) warnings.push(`${path}: its tags can't be read, and are left out`);
    return metadataOfTags(tags ?? new Map(), id3);
  };
  const openFlac = async (plain: ByteFile, start = 0): Promise<FlacSource> => {
    const header = readFlacHeader(plain, start);
    const tags = header.info ? await readTags(plain, start) : new Map<string, string>();
    if (!flacTags) [flacTags, tagBytes] = [tags, id3Bytes + header.tagBytes];
    if (needsMetadata) await readMetadata([]);
    const mask = tags?.get('WAVEFORMATEXTENSIBLE_CHANNEL_MASK');
    const kernels = opener.integerKernels ?? typescriptIntegerKernels;
    return { kernels, file: plain, start, taggedMask: mask === undefined ? undefined : Number(mask) >>> 0 };
  };
  if (needsMetadata && format !== 'FLAC') await readMetadata([]);
  const flac = format === 'FLAC' ? await openFlac(file, id3Bytes) : undefined;

  const sound = new DecodedSound(opener.codec, opener.keep(ByteFile.spool()));
  if (flac) await decodeFlac(sound, flac);
  else if (format === 'Ogg')
    await decodeOgg(sound, file, id3Bytes, async (plain) => decodeFlac(sound, await openFlac(plain)));
  else await decodeMp3(sound, file);
  const timeline = sound.finish();
  if (timeline.frames === 0 && sound.damaged) throw new Undecodable('none of its frames can be decoded');
  opener.warnings.push(...sound.faults.map((fault) => `${path} ${fault}`));
  return fileOfTimeline(opener, { path, metadata: () => readMetadata(opener.warnings) }, timeline);
}
