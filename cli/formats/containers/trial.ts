// What a codec can label, and what a container can hold, differs between versions of FFmpeg, which would rather remix
// a layout than refuse it. So a moment of silence is written and read back, before any work.

import { buffer } from 'node:stream/consumers';
import { about } from '../../errors.ts';
import { open, remove } from '../../platform/file-system/calls.ts';
import { cleanUpOnSignal } from '../../platform/signals.ts';
import { ByteFile, bytesIn, spoolFault, temporaryName } from '../byte-file.ts';
import { inputArguments, missingTool, runTool, ToolFailure } from '../input/ffmpeg/run.ts';
import { dataBytes, wavHeader } from '../wav/header.ts';
import { parseWav } from '../wav/parse.ts';
import { CODEC_NAMES, type CodecName, encoderArguments, labels, type SoundFormat } from './codecs.ts';
import { FfmpegWriter, STREAM_INPUT } from './ffmpeg-writer.ts';
import type { Format } from './formats.ts';

/** More than any encoder's delay. */
const TRIAL_FRAMES = 8192;

const READ_BACK = '-c:a pcm_f32le -f wav -'.split(' ');

/** Runs FFmpeg on silence, and lends `inspect` the file, or the reason why there is none. */
export function withTrial<Result>(
  sound: SoundFormat,
  args: readonly string[],
  inspect: (file: ByteFile, refusal?: Error) => Promise<Result>,
): Promise<Result> {
  const path = temporaryName();
  const file = about(spoolFault(), () => new ByteFile(open(path, 'wx+'), path));
  let writer: FfmpegWriter | undefined;
  const shape = { ...sound, frames: TRIAL_FRAMES, chunks: [] };
  const silence = Buffer.concat([wavHeader(shape), Buffer.alloc(dataBytes(shape))]);
  const cleanUp = async (): Promise<void> => {
    await writer?.close();
    file.close();
    remove(path);
  };
  return cleanUpOnSignal(cleanUp, async () => {
    writer = new FfmpegWriter([...args, `file:${path}`]);
    const refusal = await writer.end(silence).catch((error) => error);
    if (refusal instanceof ToolFailure) throw refusal;
    return inspect(file, refusal);
  });
}

/** Why this codec won't do, as the end of a sentence about it. */
function faultOf(codec: CodecName, { muxer }: Format, sound: SoundFormat): Promise<string | undefined> {
  const { layout, sampleRateHz } = sound;
  const args = [...STREAM_INPUT, ...encoderArguments(codec, sound), '-f', muxer];
  return withTrial(sound, args, async (file, refusal) => {
    if (refusal) return `can't hold ${layout.name} at ${sampleRateHz} Hz (${refusal.message})`;
    const reading = ['-nostdin', '-guess_layout_max', '0', ...inputArguments(file), ...READ_BACK];
    const ending = await runTool('ffmpeg', reading, file, buffer);
    if (!ending) throw missingTool('ffmpeg');
    const { readAt, size } = bytesIn(ending.result);
    const read = ending.failed ? undefined : parseWav(readAt, size, true);
    // One or two channels need no labels.
    const plain = layout.speakers.length <= 2;
    if (read?.channels !== layout.speakers.length || !(plain || labels(read.channelMask, layout))) {
      return `can't label ${layout.name}`;
    }
    return read.sampleRateHz === sampleRateHz ? undefined : `has no ${sampleRateHz} Hz; --sample-rate converts`;
  });
}

const tried = new Map<string, Promise<string | undefined>>();

function knownFaultOf(codec: CodecName, format: Format, sound: SoundFormat): Promise<string | undefined> {
  const key = JSON.stringify([codec, format.muxer, sound.layout.name, sound.sampleRateHz, sound.encoding]);
  const fault = tried.get(key) ?? faultOf(codec, format, sound);
  tried.set(key, fault);
  fault.catch(() => tried.delete(key));
  return fault;
}

/** The first that gives the layout and the rate back. Else it throws, and names those that would. */
export async function chooseCodec(
  wanted: readonly CodecName[],
  format: Format,
  sound: SoundFormat,
): Promise<CodecName> {
  for (const codec of wanted) if (!(await knownFaultOf(codec, format, sound))) return codec;
  const others: CodecName[] = [];
  for (const codec of format.muxer === 'flac' ? [] : CODEC_NAMES) {
    if (!(await knownFaultOf(codec, format, sound))) others.push(codec);
  }
  const way = others.length > 0 ? `--codec ${others.join(' or ')} can` : 'a .wav file takes every layout and rate';
  const subject = format.muxer === 'flac' ? 'FLAC' : `in this container, ${wanted[0]}`;
  throw new Error(`${subject} ${await knownFaultOf(wanted[0], format, sound)}; ${way}`);
}
