// Opens an input by what it holds, whatever its name.

import { fstatSync, type Stats } from 'node:fs';
import { isatty } from 'node:tty';
import { about, aboutAsync } from '../../errors.ts';
import { open, readStream, stat } from '../../platform/file-system/calls.ts';
import { STANDARD_STREAM } from '../../platform/file-system/names.ts';
import { ByteFile } from '../byte-file.ts';
import { checkFormat } from '../limits.ts';
import { metadataOfAiff } from '../metadata/aiff-metadata.ts';
import { isWav, parseWav } from '../wav/parse.ts';
import { isAiff, parseAiff } from './aiff.ts';
import { type AudioFile, lengthFaults, type Opener, type Reading } from './audio-file.ts';
import { withBitstreamDecoded } from './bitstream/open.ts';
import { describe, withSamples } from './chunked-file.ts';
import { codedFormatOf, openCoded } from './coded-file.ts';
import { Undecodable } from './decoders/decoded-sound.ts';
import { openCompressed, openWithFfmpeg } from './ffmpeg/open.ts';
import { probe } from './ffmpeg/probe.ts';
import { checkTracks } from './ffmpeg/tracks.ts';
import { Pipe } from './pipe.ts';

export function statInput(path: string): Stats {
  return about(`cannot read ${path}`, () => (path === STANDARD_STREAM ? fstatSync(0) : stat(path)));
}

export async function openChunked(
  opener: Opener,
  path: string,
  file: ByteFile,
  reading: Reading = {},
): Promise<AudioFile> {
  const aiff = isAiff(file.readAt(0, 12));
  const contents = aiff ? parseAiff(file.readAt, file.size) : parseWav(file.readAt, file.size, file.path === undefined);
  checkFormat(contents);
  const described = await describe(opener, path, file, contents);
  const description = aiff ? { ...described, metadata: () => metadataOfAiff(file, contents) } : described;
  // Even samples that look plain may turn out to be a coded stream.
  if (reading.needsMetadata) await description.metadata();
  if ('compression' in contents) return openCompressed(opener, file, description, contents);
  const { frames, missingFrames } = contents;
  if (frames === 0 && missingFrames > 0)
    throw new Error(`it is cut short: it holds none of its ${missingFrames} frames`);
  opener.warnings.push(...lengthFaults(frames, frames + missingFrames).map((fault) => `${path} ${fault}`));
  return withSamples(opener, description, file, contents);
}

/** Gives the cause, if a decoder can't read the file. */
function causeIfUndecodable(error: unknown): string {
  if (error instanceof Undecodable) return error.message;
  throw error;
}

/** A FLAC stream that was joined on its way has nothing at its start to tell it by. */
async function isBareFlac(path: string, file: ByteFile): Promise<boolean> {
  return /\.flac$/i.test(path) && ((await probe(file))?.name ?? 'flac') === 'flac';
}

async function openBytes(opener: Opener, path: string, file: ByteFile, reading: Reading): Promise<AudioFile> {
  if (file.size === 0) throw new Error('the file is empty');
  const start = file.readAt(0, 12);
  if (isWav(start) || isAiff(start)) return ofOneTrack(await openChunked(opener, path, file, reading), reading);
  const format = codedFormatOf(file) ?? ((await isBareFlac(path, file)) ? 'FLAC' : undefined);
  const coded = format
    ? await openCoded(opener, path, file, format, reading).catch(causeIfUndecodable)
    : 'it is not a WAV file, nor AIFF, FLAC, MP3 or Ogg';
  return typeof coded === 'string'
    ? openWithFfmpeg(opener, { path, file, what: coded }, reading)
    : ofOneTrack(coded, reading);
}

function ofOneTrack(file: AudioFile, { tracks = [] }: Reading): AudioFile {
  checkTracks(tracks, 1);
  return file;
}

function sourceOf(path: string): ByteFile | Pipe {
  const standard = path === STANDARD_STREAM;
  const stats = statInput(path);
  return about(`cannot read ${path}`, () => {
    if (standard && isatty(0)) throw new Error('standard input is a terminal');
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.isFile()) return standard ? new ByteFile(0) : new ByteFile(open(path, 'r'), path);
    if (!standard && !stats.isFIFO()) throw new Error('it is not a file');
    return new Pipe(standard ? process.stdin : readStream(path));
  });
}

/** With a `pipe`, the path only names it. */
export function openFile(opener: Opener, path: string, reading: Reading = {}, pipe?: Pipe): Promise<AudioFile> {
  const source = opener.keep(pipe ?? sourceOf(path));
  return aboutAsync(path, async () => {
    if (source instanceof Pipe) {
      const contents = await source.peek();
      const flows = reading.mayFlow && contents && 'endless' in contents && contents.endless;
      if (flows) return ofOneTrack(await source.flow(opener, path, contents), reading);
    }
    const file = source instanceof Pipe ? await source.spool(opener) : source;
    const opened = await openBytes(opener, path, file, reading);
    return { ...(await withBitstreamDecoded(opener, opened)), stored: file, containerTrack: opened.containerTrack };
  });
}
