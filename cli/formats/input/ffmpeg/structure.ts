// What QuickTime's boxes and Matroska's elements state, and ffprobe doesn't tell.

import type { Bytes } from '../../byte-file.ts';

/** A box or an element. Its body lies between these bytes. */
interface Part {
  readonly id: string;
  readonly start: number;
  readonly end: number;
}

/** Reads the 16 bytes at a part's start. Its `start` and `end` count from there. */
type ReadHeader = (bytes: Buffer) => Part;

/** Stops a long walk through a damaged file. A film has a few thousand clusters. */
const MOST_PARTS = 100000;

const box: ReadHeader = (bytes) => {
  const [size, id] = [bytes.readUInt32BE(0), bytes.toString('latin1', 4, 8)];
  return size === 1
    ? { id, start: 16, end: Number(bytes.readBigUInt64BE(8)) }
    : { id, start: 8, end: size || Infinity };
};

/** An id and a size each tell their own length, by their leading zeros. */
const element: ReadHeader = (bytes) => {
  const sizeAt = Math.clz32(bytes[0]) - 23;
  const length = Math.clz32(bytes[sizeAt]) - 23;
  const size = bytes
    .subarray(sizeAt + 1, sizeAt + length)
    .reduce((sum, byte) => 256 * sum + byte, bytes[sizeAt] & (255 >> length));
  return { id: bytes.toString('hex', 0, sizeAt), start: sizeAt + length, end: sizeAt + length + size };
};

function partsAt(file: Bytes, read: ReadHeader, path: string, parent?: Part): Part[] {
  const [wanted, ...rest] = path.split('/');
  const [found, last]: [Part[], number] = [[], Math.min(file.size, parent?.end ?? Infinity)];
  for (let at = parent?.start ?? 0, count = 0; at < last && count < MOST_PARTS; count++) {
    const { id, start, end } = read(Buffer.concat([file.readAt(at, 16)], 16));
    if (id === wanted) found.push({ id, start: at + start, end: at + end });
    at += Math.max(start, end);
  }
  return rest.length > 0 ? found.flatMap((part) => partsAt(file, read, rest.join('/'), part)) : found;
}

const bodyOf = (file: Bytes, { start, end }: Part): Buffer =>
  Buffer.from(file.readAt(start, Math.min(end - start, 2 ** 16)));

/** Core Audio's channel layout for each audio track of a QuickTime, MP4 or CAF file. */
export function channelLayoutsIn(file: Bytes, format: string): (Buffer | undefined)[] {
  // The layout starts `skipped` bytes after the name, and counts its descriptions at `countAt`.
  const within = (part: Part, skipped: number, countAt: number): Buffer | undefined => {
    const bytes = bodyOf(file, part);
    const at = bytes.indexOf('chan\0\0\0\0', 4);
    return at < 0 ? undefined : bytes.subarray(at + skipped, at + skipped + 12 + 20 * (bytes[at + countAt] ?? 0));
  };
  if (format === 'caf') return [within({ id: format, start: 0, end: file.size }, 12, 23)];
  return (format === 'mov' ? partsAt(file, box, 'moov/trak/mdia') : [])
    .filter((media) => partsAt(file, box, 'hdlr', media).some((part) => bodyOf(file, part).includes('soun', 8)))
    .map((media) => partsAt(file, box, 'minf/stbl/stsd', media).map((part) => within(part, 8, 19))[0]);
}

function detailsOfMatroska(file: Bytes): (string | false)[] {
  const [segment] = partsAt(file, element, '18538067');
  const inside = (parents: readonly Part[], path: string): Part[] =>
    parents.flatMap((parent) => partsAt(file, element, path, parent));
  const languages = inside([segment], '1654ae6b/ae/22b59d').map((part) => bodyOf(file, part).toString().split('\0')[0]);
  const editions = inside([segment], '1043a770/45b9');
  return [
    ...languages.map((language) => language.includes('-') && `region or script of the language ${language}`),
    editions.length > 1 && `${editions.length} editions of its chapters`,
    inside(editions, '45dd').some((flag) => bodyOf(file, flag).some(Boolean)) && "ordered chapters' order of play",
    inside(editions, 'b6/b6').length > 0 && 'nested chapters',
    inside(editions, 'b6/98').some((flag) => bodyOf(file, flag).some(Boolean)) && 'hiding of chapters',
    inside(editions, 'b6').some((chapter) => inside([chapter], '80').length > 1) &&
      "chapters' titles in other languages",
  ];
}

/** Each as what follows "the input's". */
export function detailsIn(file: Bytes, format: string): string[] {
  // One entry may delay a track, and one plays it.
  const isCut = (part: Part): boolean =>
    bodyOf(file, part)[7] > (bodyOf(file, part).includes('ffffffff', 8, 'hex') ? 2 : 1);
  const cut = format === 'mov' && partsAt(file, box, 'moov/trak/edts/elst').some(isCut);
  return (format === 'matroska' ? detailsOfMatroska(file) : [cut && 'cuts in an edit list']).filter(
    (text) => text !== false,
  );
}
