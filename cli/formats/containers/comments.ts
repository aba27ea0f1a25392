// An input's tags and cover art, whatever its format, as FLAC has them.

import type { IAudioMetadata, IPicture } from 'music-metadata';
import { blobOf } from '../file-blob.ts';
import type { AudioFile } from '../input/audio-file.ts';
import { STALE_TAGS, tagsIn } from '../metadata/tags.ts';

/** A name in capitals, which may come more than once, and its value. */
export type Comment = readonly [string, string];

export interface Comments {
  readonly comments: readonly Comment[];
  readonly pictures: readonly IPicture[];
}

export const NO_COMMENTS: Comments = { comments: [], pictures: [] };

/** What a Vorbis comment may be called. */
const NAME = /^[ -<>-}]+$/;

/** FFmpeg's names, where they are not those of a Vorbis comment. */
export const FFMPEG_NAMES: Readonly<Record<string, string>> = {
  TRACKNUMBER: 'track',
  DISCNUMBER: 'disc',
  ALBUMARTIST: 'album_artist',
};

/** These describe a container, and no programme. */
const STRUCTURE = /^(MAJOR_BRAND|MINOR_VERSION|COMPATIBLE_BRANDS|ITUN(SMPB|NORM)|METADATA_BLOCK_PICTURE)$/;

function commentsIn(parsed: IAudioMetadata): Comment[] {
  const { common, native } = parsed;
  if (native.vorbis) {
    return native.vorbis.flatMap(({ id, value }) => (typeof value === 'string' ? [[id.toUpperCase(), value]] : []));
  }
  const further = {
    ALBUMARTIST: common.albumartist,
    COMPOSER: common.composer?.join('; '),
    TRACKTOTAL: common.track.of,
    DISCNUMBER: common.disk.no,
    DISCTOTAL: common.disk.of,
    ISRC: common.isrc?.[0],
    LYRICS: common.lyrics?.[0]?.text,
  };
  const given = Object.entries(further).flatMap(([name, value]): Comment[] => (value ? [[name, `${value}`]] : []));
  return [...new Map([...given, ...tagsIn(parsed)])];
}

function commentsOfContainer({ containerTrack }: AudioFile): Comment[] {
  return Object.entries(containerTrack?.container.tags ?? {}).map(([name, value = '']) => [
    Object.keys(FFMPEG_NAMES).find((ours) => FFMPEG_NAMES[ours] === name.toLowerCase()) ?? name.toUpperCase(),
    value,
  ]);
}

/** Without those that describe the old audio. A video is left to ffprobe, which needn't walk through all of it. */
export async function readComments(file: AudioFile, withPictures: boolean): Promise<Comments> {
  const { parseBlob } = await import('music-metadata');
  const stored = file.containerTrack?.container.picture ? undefined : file.stored;
  const parsed = stored && (await parseBlob(blobOf(stored, 0), { skipCovers: !withPictures }).catch(() => undefined));
  const own = parsed ? commentsIn(parsed) : [];
  const probed = commentsOfContainer(file).filter(([name]) => !own.some(([other]) => other === name));
  return {
    comments: [...own, ...probed].filter(
      ([name]) => NAME.test(name) && !STALE_TAGS.test(name) && !STRUCTURE.test(name),
    ),
    pictures: parsed?.common.picture ?? [],
  };
}
