// The header of an AIFF or AIFF-C file. Its samples are stored as in a RIFX file, so they are read in place like those.
// `@audio/decode-aiff` 1.3 doesn't serve: it reads 8-bit silence as −1.

import { bodyOf, type ChunkPlace, findChunks, type ReadAt, requiredChunk } from '../wav/chunks.ts';
import { type Contents, framesWithin } from '../wav/contents.ts';
import { isReadable, type Storage } from '../wav/stored-samples.ts';
import { speakersIn } from './core-audio.ts';

const FORM_HEADER_BYTES = 12;
const COMMON_BYTES = 18;
const SOUND_HEADER_BYTES = 8;

/** By AIFF-C's name for the compression. Without `bytes`, the sample size of the header counts. */
const STORAGES: ReadonlyMap<string, Partial<Storage>> = new Map<string, Partial<Storage>>([
  ...['none', 'twos', 'in24', 'in32'].map((name) => [name, {}] as const),
  ['sowt', { bigEndian: false }],
  ['raw ', { kind: 'unsigned' }],
  ['fl32', { kind: 'float', bytes: 4 }],
  ['fl64', { kind: 'float', bytes: 8 }],
  ['alaw', { kind: 'a-law', bytes: 1 }],
  ['ulaw', { kind: 'mu-law', bytes: 1 }],
]);

export function isAiff(start: Buffer): boolean {
  return /^FORM.{4}AIF[FC]/s.test(start.toString('latin1', 0, FORM_HEADER_BYTES));
}

/** The rate is a float of 80 bits. A WAV file can hold only whole numbers. */
function sampleRateIn(common: Buffer): number {
  const exponent = common.readUInt16BE(8) - 16383;
  // The sign is the exponent's highest bit.
  if (exponent > 31) throw new Error('its COMM chunk gives a sample rate that is negative, or far too high');
  return Math.round(common.readUInt32BE(10) * 2 ** (exponent - 31));
}

export function parseAiff(readAt: ReadAt, fileBytes: number): Contents {
  const compressible = readAt(8, 4).toString('latin1') === 'AIFC';
  // In a pipe, a writer leaves the sizes at zero.
  const sizeOf = ({ id, offset, bytes }: ChunkPlace): number =>
    id === 'SSND' && bytes === 0 ? fileBytes - offset : bytes;
  const chunks = findChunks(readAt, FORM_HEADER_BYTES, true, sizeOf);
  const common = bodyOf(readAt, requiredChunk(chunks, 'COMM', fileBytes), COMMON_BYTES + 4);
  if (common.length < COMMON_BYTES) throw new Error('its COMM chunk is cut short');
  const [channels, statedFrames, bits] = [common.readUInt16BE(0), common.readUInt32BE(2), common.readUInt16BE(6)];
  const chan = chunks.find(({ id }) => id === 'CHAN');
  const header = {
    chunks,
    bigEndian: true,
    channels,
    sampleRateHz: sampleRateIn(common),
    ...speakersIn(chan && bodyOf(readAt, chan, 12 + 20 * channels)),
  };

  const compression = (compressible && common.toString('latin1', COMMON_BYTES)) || 'none';
  const known = STORAGES.get(compression.toLowerCase());
  const encoding: Storage = { kind: 'signed', bytes: Math.ceil(bits / 8), bigEndian: true, ...known };
  if (!known || !isReadable(encoding) || channels === 0) {
    return { ...header, compression: `AIFF-C type ${JSON.stringify(compression)}, ${bits} bits` };
  }
  if (statedFrames === 0 && !chunks.some(({ id }) => id === 'SSND')) {
    return { ...header, encoding, dataOffset: 0, frames: 0, missingFrames: 0 };
  }
  const sound = requiredChunk(chunks, 'SSND', fileBytes);
  const lead = bodyOf(readAt, sound, 4);
  const skipped = SOUND_HEADER_BYTES + (lead.length === 4 ? lead.readUInt32BE(0) : 0);
  const frameBytes = channels * encoding.bytes;
  const soundBytes = Math.max(0, sound.bytes - skipped);
  const dataBytes = statedFrames === 0 ? soundBytes : Math.min(soundBytes, statedFrames * frameBytes);
  const { dataOffset, frames, missingFrames } = framesWithin(fileBytes, sound.offset + skipped, dataBytes, frameBytes);
  return { ...header, encoding, dataOffset, frames, missingFrames: Math.max(missingFrames, statedFrames - frames) };
}
