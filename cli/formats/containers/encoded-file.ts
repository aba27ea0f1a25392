// An output that takes a WAV stream, as any other does, and has FFmpeg write its draft.

import { copyFileSync } from 'node:fs';
import { aboutAsync } from '../../errors.ts';
import { open, remove } from '../../platform/file-system/calls.ts';
import type { Draft } from '../../platform/file-system/draft.ts';
import { hasStrayBytes, systemName } from '../../platform/file-system/names.ts';
import { type OutputFile, pipedFile } from '../../platform/file-system/output-file.ts';
import { ByteFile, temporaryName } from '../byte-file.ts';
import type { Opener } from '../input/audio-file.ts';
import { encoderFor } from './encoder.ts';
import { FfmpegWriter } from './ffmpeg-writer.ts';
import { readBack } from './read-back.ts';
import type { EncodeRequest } from './request.ts';
import { streamText } from './streams.ts';

/** FFmpeg starts with the first bytes, so an album has one running at a time. */
export async function encodedFile(opener: Opener, { path, name }: Draft, request: EncodeRequest): Promise<OutputFile> {
  const subject = `cannot write ${path}`;
  const warn = (fault: string): number => opener.warnings.push(`${path} ${fault}`);
  const temporaryPath = (): string => {
    const temporary = temporaryName();
    opener.keep({ close: () => remove(temporary) });
    return temporary;
  };
  const { mux, args, left, finish } = await aboutAsync(subject, () => encoderFor(request, temporaryPath));
  // The files of a split all lose the same, and the first tells it.
  const newlyLost = (losses: readonly string[]): string[] =>
    losses.filter((loss) => !request.lost.has(loss) && request.lost.add(loss));
  for (const loss of newlyLost(left)) warn(`can't hold the input's ${loss}, which is left out`);
  for (const stream of mux.source?.copied.streams ?? []) {
    const codec = mux.source?.copied.codecs.get(stream);
    if (codec)
      warn(`can't hold ${streamText(stream)}, so ${stream.channels ? 'the same samples are' : 'its text is'} ${codec}`);
  }
  // An argument can't hold a name that isn't UTF-8.
  const target = hasStrayBytes(name) ? temporaryPath() : name;
  let writer: FfmpegWriter | undefined;
  const send = async (bytes: Uint8Array): Promise<void> => {
    writer ??= opener.keep(new FfmpegWriter([...args, `file:${target}`]));
    await writer.write(bytes);
  };
  const end = async (): Promise<void> => {
    await writer?.end();
    if (writer?.complaint) warn(`may have a fault; FFmpeg says: ${writer.complaint}`);
    if (target !== name) copyFileSync(target, systemName(name));
    finish(name);
    const written = new ByteFile(open(name, 'r'), name);
    const losses = newlyLost(await readBack(mux, written, warn).finally(() => written.close()));
    if (losses.length > 0) warn(`loses the input's ${losses.join('; ')}`);
  };
  return pipedFile(
    (bytes) => aboutAsync(subject, () => send(bytes)),
    () => aboutAsync(subject, end),
  );
}
