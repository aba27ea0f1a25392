// Where each format carries the digest of a batch, and how it shows that it is whole.

import type { ByteFile } from '../byte-file.ts';
import { readFlacHeader } from '../input/decoders/flac-header.ts';
import { probe, tagOf } from '../input/ffmpeg/probe.ts';
import type { Comment } from './comments.ts';
import type { Format } from './formats.ts';

export const FINGERPRINT_TAG = 'UPSTAGE_RECIPE';

/** Comments are near the start, and before any picture. */
const SEARCHED_BYTES = 2 ** 24;

const SEGMENT_ID = Buffer.from([0x18, 0x53, 0x80, 0x67]);

/** With the size of the sound, which an edit of the tags doesn't change. */
export const flacMark = (fingerprint: string, audioBytes: number): Comment => [
  FINGERPRINT_TAG,
  `${fingerprint} ${audioBytes}`,
];

/** MP4 and QuickTime have no free tags beside the usual ones. A last box that players skip also shows the file's end. */
export function closingBox(fingerprint: string): Buffer {
  const box = Buffer.from(`sizefree${FINGERPRINT_TAG}=${fingerprint}`);
  box.writeUInt32BE(box.length);
  return box;
}

/** FFmpeg writes a segment's size as a marker byte and seven more. */
function hasWholeSegment({ readAt, size }: ByteFile): boolean {
  const start = readAt(0, 128);
  const sizeAt = start.indexOf(SEGMENT_ID) + SEGMENT_ID.length;
  return sizeAt + 8 + start.readUIntBE(sizeAt + 2, 6) <= size;
}

/** Undefined unless the file was made by this fingerprint. */
export async function markOf(
  file: ByteFile,
  { muxer }: Format,
  fingerprint: string,
): Promise<{ whole: boolean } | undefined> {
  const { readAt, size } = file;
  if (muxer === 'matroska') {
    const marked = tagOf((await probe(file)) ?? {}, FINGERPRINT_TAG.toLowerCase()) === fingerprint;
    return marked ? { whole: hasWholeSegment(file) } : undefined;
  }
  if (muxer === 'flac') {
    const { audioOffset } = readFlacHeader(file, 0);
    const header = readAt(0, Math.min(audioOffset, SEARCHED_BYTES));
    const whole = header.includes(flacMark(fingerprint, size - audioOffset).join('='));
    return header.includes(`${FINGERPRINT_TAG}=${fingerprint}`) ? { whole } : undefined;
  }
  const box = closingBox(fingerprint);
  return readAt(Math.max(0, size - box.length), box.length).equals(box) ? { whole: true } : undefined;
}
