// An output that takes a WAV stream, as any other does, and has FFmpeg write its draft.

import { copyFileSync } from 'node:fs';
import { aboutAsync } from '../../errors.ts';
import { remove } from '../../platform/file-system/calls.ts';
import type { Draft } from '../../platform/file-system/draft.ts';
import { hasStrayBytes, systemName } from '../../platform/file-system/names.ts';
import { type OutputFile, pipedFile } from '../../platform/file-system/output-file.ts';
import type { Opener } from '../input/audio-file.ts';
import { type EncodeRequest, encoderFor } from './encoder.ts';
import { FfmpegWriter } from './ffmpeg-writer.ts';
import { temporaryName } from './trial.ts';

/** FFmpeg starts with the first bytes, so an album has one running at a time. */
export async function encodedFile(opener: Opener, { path, name }: Draft, request: EncodeRequest): Promise<OutputFile> {
  const subject = `cannot write ${path}`;
  const warn = (fault: string): number => opener.warnings.push(`${path} ${fault}`);
  const temporaryPath = (): string => {
    const temporary = temporaryName();
    opener.keep({ close: () => remove(temporary) });
    return temporary;
  };
  const { args, faults, finish } = await aboutAsync(subject, () => encoderFor(request, temporaryPath));
  for (const fault of faults) warn(fault);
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
  };
  return pipedFile(
    (bytes) => aboutAsync(subject, () => send(bytes)),
    () => aboutAsync(subject, end),
  );
}
