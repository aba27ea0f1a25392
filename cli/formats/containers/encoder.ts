// How one output that isn't WAV is made: what FFmpeg is told, and what is added once it has ended.

import { appendFileSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { hasStrayBytes, systemName } from '../../platform/file-system/names.ts';
import type { ByteFile } from '../byte-file.ts';
import type { AudioFile, ContainerTrack } from '../input/audio-file.ts';
import { defaultTrack, realMixBeside } from '../input/ffmpeg/main-track.ts';
import { piecesOf } from '../input/ffmpeg/named-copy.ts';
import { probe } from '../input/ffmpeg/probe.ts';
import { inputArguments, outputOf, runTool } from '../input/ffmpeg/run.ts';
import { type CodecName, encoderArguments, type SoundFormat } from './codecs.ts';
import { type Comment, NO_COMMENTS, readComments } from './comments.ts';
import { MissingTool, STREAM_INPUT } from './ffmpeg-writer.ts';
import { labelFlac, roomFor } from './flac-file.ts';
import type { Format } from './formats.ts';
import { closingBox } from './marks.ts';
import { type CopiedInput, muxArguments, WRITTEN_CONTAINERS } from './mux.ts';
import { copiedStreams, copyFaults, mayBeRecoded } from './streams.ts';
import { withTrial } from './trial.ts';

export interface EncodeRequest {
  readonly file: AudioFile;
  readonly format: Format;
  readonly codec: CodecName;
  readonly sound: SoundFormat;
  readonly title: string;
  readonly keepsTags: boolean;
  readonly timeReference?: number;
  readonly fingerprint?: string;
}

export interface Encoder {
  /** All but the output's name. */
  readonly args: readonly string[];
  /** Each as the end of a sentence about the output. */
  readonly faults: readonly string[];
  finish(path: string): void;
}

/** Gives a name for a temporary file, which is removed with the output's draft. */
export type TemporaryPath = () => string;

async function flacEncoder({ file, sound, keepsTags, timeReference, fingerprint }: EncodeRequest): Promise<Encoder> {
  const { comments, pictures } = keepsTags ? await readComments(file, true) : NO_COMMENTS;
  const time: Comment[] = timeReference === undefined ? [] : [['TIME_REFERENCE', `${timeReference}`]];
  const labels = { comments: [...comments, ...time], pictures, layout: sound.layout, fingerprint };
  const room = ['-metadata_header_padding', `${roomFor(labels)}`];
  return {
    args: [...STREAM_INPUT, ...encoderArguments('flac', sound), ...room, '-f', 'flac'],
    faults: [],
    finish: (path) => labelFlac(path, labels),
  };
}

/** An Ogg file's sound is read without FFmpeg, and may still have a picture beside it. */
async function containerTrackOf({ containerTrack }: AudioFile, stored: ByteFile): Promise<ContainerTrack | undefined> {
  if (containerTrack) return containerTrack;
  if ((await outputOf('ffprobe', ['-version'], stored)) === undefined) throw new MissingTool('ffprobe');
  const container = await probe(stored);
  const track = container?.tracks[0];
  return container && track && { container, track, startSeconds: Number(track.start_time) || 0, leaps: false };
}

/** Undefined for a plain audio file, which the upmix stands in for. */
async function sourceOf(
  { file, format, sound }: EncodeRequest,
  temporaryPath: TemporaryPath,
): Promise<CopiedInput | undefined> {
  const { stored } = file;
  const containerTrack = stored && (await containerTrackOf(file, stored));
  if (
    !containerTrack ||
    !(containerTrack.container.picture || WRITTEN_CONTAINERS.includes(containerTrack.container.name))
  )
    return undefined;
  if (containerTrack.leaps) {
    throw new Error(`the clock of ${file.path} leaps, so the sync would be lost; remux it with ffmpeg -c copy first`);
  }
  const path = stored.path === undefined || hasStrayBytes(stored.path) ? temporaryPath() : stored.path;
  if (path !== stored.path) await writeFile(path, piecesOf(stored), { flag: 'wx', mode: 0o600 });
  const copied = copiedStreams(containerTrack.container, format);
  const coverPaths = copied.attachedCovers.map(temporaryPath);
  for (const [i, { index }] of copied.attachedCovers.entries()) {
    const args = ['-nostdin', ...inputArguments(stored), '-map', `0:${index}`, ...'-c copy -f image2pipe -'.split(' ')];
    const ending = await runTool('ffmpeg', args, stored, buffer);
    if (!ending || ending.failed) throw new Error(`FFmpeg can't read the cover art of ${file.path}`);
    writeFileSync(coverPaths[i], ending.result, { flag: 'wx' });
  }
  const version = format.muxer === 'matroska' && (await outputOf('ffmpeg', ['-version'], stored));
  const { container, track } = containerTrack;
  const usual = defaultTrack(container.tracks);
  const leads = track === usual && !(await realMixBeside(stored, container, track, sound.layout.speakers.length));
  return {
    ...containerTrack,
    keptDefault: leads ? undefined : usual,
    copied,
    path,
    coverPaths,
    opusIsEarly: /^libavformat +59\./m.test(version || ''),
  };
}

async function containerEncoder(request: EncodeRequest, temporaryPath: TemporaryPath): Promise<Encoder> {
  const { file, format, sound, keepsTags, fingerprint } = request;
  let source = await sourceOf(request, temporaryPath);
  const { comments } = keepsTags && !source ? await readComments(file, false) : NO_COMMENTS;
  const argumentsNow = (): string[] => muxArguments({ ...request, source, comments });
  // A muxer refuses a stream in its header, so the trial stops there.
  const attempt = (): Promise<Error | undefined> =>
    withTrial(sound, [...argumentsNow(), '-fs', '1'], async (_, error) => error);
  let refusal = source && (await attempt());
  if (source && refusal) {
    source = { ...source, copied: { ...source.copied, recoded: source.copied.tracks.filter(mayBeRecoded) } };
    refusal = await attempt();
  }
  if (refusal) {
    const way = format.muxer === 'matroska' ? '' : '; a .mkv file takes nearly any';
    throw new Error(`it can't hold a stream of ${file.path} (${refusal.message})${way}`);
  }
  return {
    args: argumentsNow(),
    faults: source ? copyFaults(source.copied, format) : [],
    finish(path) {
      if (fingerprint && format.muxer !== 'matroska') appendFileSync(systemName(path), closingBox(fingerprint));
    },
  };
}

export function encoderFor(request: EncodeRequest, temporaryPath: TemporaryPath): Promise<Encoder> {
  return request.format.muxer === 'flac' ? flacEncoder(request) : containerEncoder(request, temporaryPath);
}
