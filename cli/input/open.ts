// Opens an input by what it holds, whatever its name.

import { createReadStream, fstatSync, openSync, type Stats, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { about, aboutAsync } from '../errors.ts';
import { metadataOfAiff } from '../metadata/aiff-metadata.ts';
import { isWav, parseWav } from '../wav/parse.ts';
import { isAiff, parseAiff } from './aiff.ts';
import { type AudioFile, lengthWarnings, type Opener } from './audio-file.ts';
import { ByteFile } from './byte-file.ts';
import { describe, withSamples } from './chunked-file.ts';
import { openCoded } from './coded-file.ts';
import { codedFormatOf } from './coded-formats.ts';
import { openWithFfmpeg } from './ffmpeg.ts';
import { checkFormat } from './limits.ts';
import { Pipe } from './pipe.ts';

/** The name of standard input or output. */
export const STANDARD_STREAM = '-';

export function statInput(path: string): Stats {
  return about(`cannot read ${path}`, () => (path === STANDARD_STREAM ? fstatSync(0) : statSync(path)));
}

async function openChunked(opener: Opener, path: string, file: ByteFile, aiff: boolean): Promise<AudioFile> {
  const contents = aiff ? parseAiff(file.readAt, file.size) : parseWav(file.readAt, file.size, file.path === undefined);
  checkFormat(contents);
  const described = await describe(opener, path, file, contents);
  const description = aiff ? { ...described, metadata: () => metadataOfAiff(file, contents) } : described;
  if ('compression' in contents) {
    const what = `its samples are compressed (${contents.compression})`;
    return openWithFfmpeg(opener, path, file, what, { description, contents });
  }
  opener.warnings.push(...lengthWarnings(path, contents.frames, contents.frames + contents.missingFrames));
  return withSamples(opener, description, file, contents);
}

async function openBytes(opener: Opener, path: string, file: ByteFile): Promise<AudioFile> {
  if (file.size === 0) throw new Error('the file is empty');
  const start = file.readAt(0, 12);
  if (isWav(start) || isAiff(start)) return openChunked(opener, path, file, isAiff(start));
  const format = codedFormatOf(file);
  if (!format) return openWithFfmpeg(opener, path, file, 'it is not a WAV file, nor AIFF, FLAC, MP3 or plain Ogg');
  const coded = await openCoded(opener, path, file, format);
  const throughFfmpeg = (): Promise<AudioFile> =>
    openWithFfmpeg(opener, path, file, `the ${format.name} decoder can't read it`);
  if (!coded) return throughFfmpeg();
  // FFmpeg finds its way back after damage, where a decoder may lose all the rest.
  const rescued = coded.warnings.length > 0 ? await throughFfmpeg().catch(() => undefined) : undefined;
  if (rescued && (coded.damaged || rescued.frames > coded.audio.frames)) {
    opener.warnings.push(`${path} is damaged or cut short, so FFmpeg decoded it`);
    return { ...rescued, metadata: coded.audio.metadata };
  }
  opener.warnings.push(...coded.warnings);
  return coded.audio;
}

function sourceOf(path: string): ByteFile | Pipe {
  const standard = path === STANDARD_STREAM;
  const stats = statInput(path);
  return about(`cannot read ${path}`, () => {
    if (standard && isatty(0)) throw new Error('standard input is a terminal');
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.isFile()) return standard ? new ByteFile(0) : new ByteFile(openSync(path, 'r'), path);
    if (!standard && !stats.isFIFO()) throw new Error('it is not a file');
    return new Pipe(standard ? process.stdin : createReadStream(path));
  });
}

/** With `mayFlow`, a WAV stream of unknown length is read as it arrives. Any other pipe is first copied whole. */
export function openFile(opener: Opener, path: string, mayFlow = false): Promise<AudioFile> {
  const source = opener.keep(sourceOf(path));
  return aboutAsync(path, async () => {
    if (source instanceof ByteFile) return openBytes(opener, path, source);
    const contents = await source.peek();
    if (mayFlow && contents && 'endless' in contents && contents.endless) return source.flow(opener, path, contents);
    return openBytes(opener, path, await source.spool(opener));
  });
}
