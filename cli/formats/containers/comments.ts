// An input's tags and cover art, whatever its format, as FLAC has them.

import type { IAudioMetadata, IPicture } from 'music-metadata';
import { blobOf } from '../file-blob.ts';
import type { AudioFile } from '../input/audio-file.ts';
import type { Container } from '../input/ffmpeg/probe.ts';
import { type Comment, commentsIn, joinedTags, STALE_TAGS } from '../metadata/tags.ts';

export type { Comment };
export type Cover = IPicture;

export interface Comments {
  readonly comments: readonly Comment[];
  readonly pictures: readonly Cover[];
}

export const NO_COMMENTS = { comments: [], pictures: [], unread: [] };

/** FFmpeg's names, where they are not those of a Vorbis comment. */
const FFMPEG_NAMES: Readonly<Record<string, string>> = {
  TRACKNUMBER: 'track',
  DISCNUMBER: 'disc',
  ALBUMARTIST: 'album_artist',
  ENCODEDBY: 'encoded_by',
  LABEL: 'publisher',
  TITLESORT: 'sort_name',
  ARTISTSORT: 'sort_artist',
  ALBUMSORT: 'sort_album',
};

/** These describe a container or its coding, and no programme: in MP4, Matroska, MXF, and then FLV and ASF. */
const STRUCTURE = [
  'MAJOR_BRAND|MINOR_VERSION|COMPATIBLE_BRANDS|VENDOR_ID|ITUN(SMPB|NORM)|METADATA_BLOCK_PICTURE|GAPLESS_PLAYBACK|TLEN',
  '(BPS|DURATION|NUMBER_OF_\\w+|_STATISTICS_\\w+|SOURCE_ID)(-\\w+)?|MIMETYPE|ENCODERSETTINGS|SOFTWARE|ID3V2_PRIV\\..*',
  '\\w*UM?ID|OPERATIONAL_PATTERN_UL|(COMPANY|PRODUCT)_NAME|(PRODUCT|TOOLKIT)_VERSION\\w*|APPLICATION_PLATFORM|MODIFICATION_DATE',
  'HAS[A-Z]+|CANSEEKTOEND|WMFSDK\\w+|ISVBR|DEVICECONFORMANCETEMPLATE',
].map((names) => new RegExp(`^(${names})$`, 'i'));

/** ID3's frames that become no comment: ratings, play counts, links, timed lyrics and other programs' data. */
const UNREAD_FRAME = /^(POPM?|PCNT|W\w+|SYLT|GEOB|PRIV|MCDI|ETCO)(:|$)/;

export const isOfProgramme = ([name, value]: Comment): boolean =>
  !(/^handler_name$/i.test(name) && /handler|core media|produced by/i.test(value)) &&
  ![STALE_TAGS, ...STRUCTURE].some((names) => names.test(name.toUpperCase()));

/** The same for all spellings of a tag's name. */
export const plainName = (name: string): string =>
  (FFMPEG_NAMES[name.toUpperCase()] ?? name).toLowerCase().replace(/[ _-]/g, '').replace('description', 'comment');

/** One for each name, and with the totals in the numbers, as in 3/12. */
export function asFfmpegTags(comments: readonly Comment[]): Comment[] {
  const tags = joinedTags(comments);
  for (const kind of ['TRACK', 'DISC']) {
    const [number, total] = [tags.get(`${kind}NUMBER`), tags.get(`${kind}TOTAL`)];
    if (number && total && tags.delete(`${kind}TOTAL`)) tags.set(`${kind}NUMBER`, `${number.split('/')[0]}/${total}`);
  }
  return [...tags].map(([name, value]) => [FFMPEG_NAMES[name] ?? name.toLowerCase(), value]);
}

const unreadIn = ({ native }: IAudioMetadata): string[] =>
  Object.entries(native).flatMap(([kind, tags]) =>
    tags.flatMap(({ id }) => (kind.startsWith('ID3') && UNREAD_FRAME.test(id) ? `ID3 frame ${id}` : [])),
  );

/** Without those that describe the old audio. A video is left to ffprobe, which needn't walk through all of it. */
export async function readComments(
  file: AudioFile,
  withPictures: boolean,
  probed: Container | undefined = file.containerTrack?.container,
): Promise<Comments & { readonly unread: readonly string[] }> {
  const stored = probed?.picture ? undefined : file.stored;
  const parse = stored && (await import('music-metadata')).parseBlob(blobOf(stored, 0), { skipCovers: !withPictures });
  const parsed = await parse?.catch(() => undefined);
  const own = parsed ? commentsIn(parsed) : [];
  const known = new Set(own.flatMap(([name, value]) => [plainName(name), ...(value.length > 3 ? [value] : [])]));
  const others = Object.entries(probed?.tags ?? {}).flatMap(([name, value = '']): Comment[] => {
    const ours = Object.keys(FFMPEG_NAMES).find((key) => FFMPEG_NAMES[key] === name.toLowerCase());
    return known.has(plainName(name)) || known.has(value) ? [] : [[ours ?? name.toUpperCase(), value]];
  });
  // Chapters that ffprobe has read are written anew.
  const isChapter = ([name]: Comment): boolean => !!probed?.chapters.length && /^CHAPTER\d+(NAME)?$/.test(name);
  return {
    comments: [...own, ...others].filter((comment) => isOfProgramme(comment) && !isChapter(comment)),
    pictures: parsed?.common.picture ?? [],
    unread: parsed ? unreadIn(parsed) : [],
  };
}
