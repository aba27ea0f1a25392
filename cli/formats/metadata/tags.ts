// The tags of other formats, put as a WAV file has them: the usual ones in an INFO list, and all of them in ID3.

import type { IAudioMetadata } from 'music-metadata';
import { checkMetadataSize } from '../limits.ts';
import { type Chunk, listChunk } from '../wav/chunks.ts';
import { bextChunk } from './bext.ts';
import type { Metadata } from './metadata.ts';

/** A name in capitals, which may come more than once, and its value. */
export type Comment = readonly [string, string];

/** By their names in a Vorbis comment. */
export type Tags = ReadonlyMap<string, string>;

const INFO_IDS: Readonly<Record<string, string>> = {
  TITLE: 'INAM',
  ARTIST: 'IART',
  ALBUM: 'IPRD',
  DATE: 'ICRD',
  GENRE: 'IGNR',
  COMMENT: 'ICMT',
  COPYRIGHT: 'ICOP',
  TRACKNUMBER: 'ITRK',
};
const ID3_FRAMES: Readonly<Record<string, string>> = {
  TITLE: 'TIT2',
  ARTIST: 'TPE1',
  ALBUM: 'TALB',
  DATE: 'TDRC',
  GENRE: 'TCON',
  COPYRIGHT: 'TCOP',
  TRACKNUMBER: 'TRCK',
  ALBUMARTIST: 'TPE2',
  COMPOSER: 'TCOM',
  DISCNUMBER: 'TPOS',
  ISRC: 'TSRC',
};

/** They describe the old audio. */
export const STALE_TAGS =
  /^(UPSTAGE_RECIPE|WAVEFORMATEXTENSIBLE_CHANNEL_MASK|REPLAYGAIN_.*|R128_.*|ENCODER|TIME_REFERENCE)$/;

const ID3_UTF_8 = '\x03';

/** The library's names, where a Vorbis comment's are not the same in capitals. Empty for one that is no comment. */
const VORBIS_NAMES: Readonly<Record<string, string>> = {
  artists: 'ARTIST',
  albumartists: 'ALBUMARTIST',
  musicbrainz_recordingid: 'MUSICBRAINZ_TRACKID',
  musicbrainz_trackid: 'MUSICBRAINZ_RELEASETRACKID',
  ...Object.fromEntries('artist albumartist year totaltracks totaldiscs gapless'.split(' ').map((name) => [name, ''])),
};

function commonComments({ common, native }: IAudioMetadata): Comment[] {
  const { track, disk, date = common.year } = common;
  const numbers = { TRACKNUMBER: track.no, TRACKTOTAL: track.of, DISCNUMBER: disk.no, DISCTOTAL: disk.of };
  const textOf = (value: unknown): unknown =>
    typeof value === 'object' ? (value as { text?: string })?.text : value === true ? 1 : value;
  return Object.entries({ ...common, ...numbers, date }).flatMap(([key, given]) => {
    const name = VORBIS_NAMES[key] ?? key.toUpperCase();
    // iTunes hides its own figures in comments.
    const values = [given]
      .flat()
      .filter((value) => !/^iTun/.test(`${(value as { descriptor?: string })?.descriptor}`))
      .map(textOf)
      .filter(Boolean);
    // Before ID3v2.4 a slash parts two names, but may as well belong to one, as in AC/DC.
    const parted =
      (native['ID3v2.3'] || native['ID3v2.2']) && /^(\w*ARTIST|COMPOSER|CONDUCTOR|LYRICIST|REMIXER)$/.test(name);
    return (!name ? [] : parted ? [values.join('/')] : values).map((value): Comment => [name, `${value}`]);
  });
}

/** A text ends at a NUL, and what follows is left over from a longer one. */
export function commentsIn(parsed: IAudioMetadata): Comment[] {
  const { vorbis, ...others } = parsed.native;
  const usual = vorbis ? [] : commonComments(parsed);
  const plain = (name: string): string => name.replace(/^TXXX:|[ _]/g, '').toUpperCase();
  const free =
    vorbis ??
    Object.values(others)
      .flat()
      .filter(({ id }) => id.startsWith('TXXX:') && !usual.some(([name]) => plain(name) === plain(id)));
  return free
    .flatMap(({ id, value }): Comment[] =>
      typeof value === 'string' ? [[id.replace(/^TXXX:/, '').toUpperCase(), value]] : [],
    )
    .concat(usual)
    .map(([name, value]) => [name, value.split('\0')[0]]);
}

export function joinedTags(comments: readonly Comment[]): Map<string, string> {
  const tags = new Map<string, string>();
  for (const [name, value] of comments) tags.set(name, tags.has(name) ? `${tags.get(name)}; ${value}` : value);
  return tags;
}

export function tagsIn(parsed: IAudioMetadata): Tags {
  const tags = joinedTags(commentsIn(parsed));
  return tags.has('DESCRIPTION') && !tags.has('COMMENT') ? tags.set('COMMENT', `${tags.get('DESCRIPTION')}`) : tags;
}

/** ID3 writes a size with seven bits to a byte. */
const id3Size = (size: number): Buffer => Buffer.from([21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));

function id3Of(tags: Tags): Buffer {
  const frames = [...tags].flatMap(([name, value]) => {
    const id = ID3_FRAMES[name];
    const body = Buffer.from(ID3_UTF_8 + (id ? value : `${name}\0${value}`));
    return [Buffer.from(id ?? 'TXXX'), id3Size(body.length), Buffer.alloc(2), body];
  });
  const body = Buffer.concat(frames);
  return Buffer.concat([Buffer.from('ID3\x04\0\0'), id3Size(body.length), body]);
}

/** `id3` is the file's own tag, which is kept whole. */
export function metadataOfTags(tags: Tags, id3?: Buffer): Metadata {
  const kept = new Map([...tags].filter(([name]) => !STALE_TAGS.test(name)));
  const info = [...kept].flatMap(([name, value]) =>
    INFO_IDS[name] ? [{ id: INFO_IDS[name], body: Buffer.from(`${value}\0`) }] : [],
  );
  const chunks: Chunk[] = [
    ...(info.length > 0 ? [listChunk('INFO', info)] : []),
    ...(id3 || kept.size > 0 ? [{ id: 'id3 ', body: id3 ?? id3Of(kept) }] : []),
  ];
  checkMetadataSize('metadata', chunks.at(-1)?.body.length ?? 0);
  const time = tags.get('TIME_REFERENCE') ?? '';
  const bext = /^\d{1,15}$/.test(time)
    ? bextChunk({ timeReference: Number(time), description: tags.get('COMMENT') })
    : undefined;
  return { bext, chunks, dropped: [] };
}
