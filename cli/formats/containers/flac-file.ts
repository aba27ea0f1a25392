// A FLAC file's blocks of metadata (RFC 9639, section 8). FFmpeg encodes the sound and leaves room for them: by itself
// it would join repeated tags, and leave the mask out where it is FLAC's usual one.

import { closeSync, writeSync } from 'node:fs';
import type { IPicture } from 'music-metadata';
import { wavChannelMask } from '../../../dsp-ts/layouts.ts';
import manifest from '../../../package.json' with { type: 'json' };
import { open } from '../../platform/file-system/calls.ts';
import { withFile } from '../byte-file.ts';
import { readFlacHeader } from '../input/decoders/flac-header.ts';
import { id3BytesAt } from '../input/decoders/id3.ts';
import type { Chapter } from '../input/ffmpeg/probe.ts';
import { integer } from '../wav/chunks.ts';
import type { Comment } from './comments.ts';
import { flacMark } from './marks.ts';
import type { Mux } from './mux.ts';
import type { EncodeRequest } from './request.ts';

const BLOCK = { padding: 1, application: 2, comments: 4, cueSheet: 5, picture: 6, last: 0x80 };
const HEADER_BYTES = 4;

/** After the mark and the stream's own block. */
const FIRST_FREE_BYTE = 42;

/** Lets a tag editor add to the file without writing all of it again. */
const SPARE_BYTES = 8192;

/** The largest block of padding. */
const MOST_ROOM_BYTES = 2 ** 24 - 1;

/** ID3's numbers, by music-metadata's words. Any other picture is of type 0. */
const PICTURE_TYPES: Readonly<Record<string, number>> = { 'Cover (front)': 3, 'Cover (back)': 4, 'Leaflet page': 5 };

const word = (value: number): Buffer => Buffer.from(integer(value, 4)).swap32();

function block(type: number, body: Buffer): Buffer {
  return Buffer.concat([word(body.length).fill(type, 0, 1), body]);
}

function commentBlock(comments: readonly Comment[]): Buffer {
  const field = (text: string): Buffer[] => [integer(Buffer.byteLength(text), 4), Buffer.from(text)];
  const fields = comments.flatMap(([name, value]) => field(`${name}=${value}`));
  const body = [...field(`Upstage ${manifest.version}`), integer(comments.length, 4), ...fields];
  return block(BLOCK.comments, Buffer.concat(body));
}

/** Its size and colours may be left at zero. */
function pictureBlock({ type = 'Cover (front)', format, description = '', data }: IPicture): Buffer {
  const field = (bytes: Uint8Array): Uint8Array[] => [word(bytes.length), bytes];
  const texts = [format, description].flatMap((text) => field(Buffer.from(text)));
  return block(
    BLOCK.picture,
    Buffer.concat([word(PICTURE_TYPES[type] ?? 0), ...texts, Buffer.alloc(16), ...field(data)]),
  );
}

/** What a Vorbis comment may be called. */
const NAME = /^[ -<>-}]+$/;

/** Gives the blocks, once the size of the sound is known. */
type FlacLabels = (audioBytes: number) => Buffer;

function chapterComments({ start, tags }: Chapter, i: number): Comment[] {
  const name = `CHAPTER${`${i}`.padStart(3, '0')}`;
  const time: Comment = [name, new Date(Math.round(1000 * start)).toISOString().slice(11, 23)];
  return tags?.title ? [time, [`${name}NAME`, tags.title]] : [time];
}

/** A FLAC input's own. */
function blocksOf({ file: { stored }, keepsTags }: EncodeRequest, wanted: number): Buffer[] {
  if (!stored || !keepsTags) return [];
  const blocks = readFlacHeader(stored, id3BytesAt(stored, 0)).blocks.filter(({ type }) => type === wanted);
  return blocks.map(({ offset, bytes }) => block(wanted, stored.readAt(offset, bytes)));
}

/** A cue sheet counts samples. */
const keepsCues = ({ format, sound, file }: EncodeRequest): boolean =>
  format.muxer === 'flac' && sound.sampleRateHz === file.sampleRateHz;

/** Another program's block may describe the old audio. */
export const leftBlocks = (request: EncodeRequest): string[] => [
  ...blocksOf(request, BLOCK.application).map(() => 'application block'),
  ...(keepsCues(request) ? [] : blocksOf(request, BLOCK.cueSheet).map(() => 'cue sheet (its tracks become chapters)')),
];

export function flacLabelsOf(request: EncodeRequest, { tags: comments, covers: pictures, chapters }: Mux): FlacLabels {
  const { sound, timeReference, fingerprint } = request;
  const [cues, covers] = [
    keepsCues(request) ? blocksOf(request, BLOCK.cueSheet) : [],
    blocksOf(request, BLOCK.picture),
  ];
  const mask = wavChannelMask(sound.layout).toString(16).toUpperCase().padStart(4, '0');
  const tags: Comment[] = [
    ...comments.filter(([name]) => NAME.test(name)),
    ...(cues.length > 0 ? [] : chapters.flatMap(chapterComments)),
    ...(timeReference === undefined ? [] : [['TIME_REFERENCE', `${timeReference}`] as const]),
    ['WAVEFORMATEXTENSIBLE_CHANNEL_MASK', `0x${mask}`],
  ];
  const rest = [...cues, ...(covers.length === pictures.length ? covers : pictures.map(pictureBlock))];
  return (audioBytes) =>
    Buffer.concat([commentBlock(fingerprint ? [...tags, flacMark(fingerprint, audioBytes)] : tags), ...rest]);
}

/** For FFmpeg to leave. */
export function roomFor(labels: FlacLabels): number {
  const bytes = labels(Number.MAX_SAFE_INTEGER).length + SPARE_BYTES;
  if (bytes > MOST_ROOM_BYTES) throw new Error('its tags and pictures pass 16 MiB; --no-metadata leaves them out');
  return bytes;
}

export function labelFlac(path: string, labels: FlacLabels): void {
  const [audioOffset, size] = withFile(path, (file) => [readFlacHeader(file, 0).audioOffset, file.size]);
  const blocks = labels(size - audioOffset);
  const padding = Buffer.alloc(audioOffset - FIRST_FREE_BYTE - blocks.length - HEADER_BYTES);
  const bytes = Buffer.concat([blocks, block(BLOCK.padding | BLOCK.last, padding)]);
  const descriptor = open(path, 'r+');
  try {
    if (writeSync(descriptor, bytes, 0, bytes.length, FIRST_FREE_BYTE) < bytes.length)
      throw new Error('it was cut short');
  } finally {
    closeSync(descriptor);
  }
}
