// The container whose streams an output copies.

import { writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { hasStrayBytes } from '../../platform/file-system/names.ts';
import type { ByteFile } from '../byte-file.ts';
import type { ContainerTrack } from '../input/audio-file.ts';
import { defaultTrack, realMixBeside } from '../input/ffmpeg/main-track.ts';
import { piecesOf } from '../input/ffmpeg/named-copy.ts';
import { type Container, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import { inputArguments, outputOf, runTool } from '../input/ffmpeg/run.ts';
import type { Cover } from './comments.ts';
import type { CopiedInput } from './mux.ts';
import type { EncodeRequest, TemporaryPath } from './request.ts';
import { type Copied, copiedStreams } from './streams.ts';
import { survey } from './survey.ts';

/** Their times are kept. Any other clock may start anywhere, and is set to zero. */
const WRITTEN_CONTAINERS = ['mov', 'matroska'];

/** An encoder's delay is shorter. */
const LEAST_TRIM_SECONDS = 0.04;

/** Told to start just where a broadcast does, FFmpeg 5 starts each reading at its own first stream instead. */
const NUDGE_SECONDS = 1e-6;

function zeroOf({ name, packets }: Container, { streams }: Copied, start: number, isMatroska: boolean): number {
  const copied = packets.filter(
    ({ stream, seconds }) => seconds < start && streams.some(({ index }) => index === stream),
  );
  const earliest = copied.reduce((least, { seconds }) => Math.min(least, seconds), start);
  if (!WRITTEN_CONTAINERS.includes(name)) return earliest - NUDGE_SECONDS;
  // What an edit list hides lies before zero, where Matroska has no room.
  return isMatroska && earliest < -LEAST_TRIM_SECONDS ? earliest : 0;
}

export async function coverIn(stored: ByteFile, cover: Stream): Promise<Cover> {
  const args = [
    '-nostdin',
    ...inputArguments(stored),
    '-map',
    `0:${cover.index}`,
    ...'-c copy -f image2pipe -'.split(' '),
  ];
  const ending = await runTool('ffmpeg', args, stored, buffer);
  if (!ending || ending.failed) throw new Error("FFmpeg can't read the input's cover art");
  return {
    data: ending.result,
    format: `image/${cover.codec_name?.replace('mjpeg', 'jpeg')}`,
    name: tagOf(cover, 'filename'),
  };
}

/** Undefined for a plain audio file, which the upmix stands in for. */
export async function sourceOf(
  { file, format, sound, codec, keepsTags }: EncodeRequest,
  stored: ByteFile,
  input: Container,
  temporaryPath: TemporaryPath,
): Promise<CopiedInput | undefined> {
  // An Ogg file's sound is read without FFmpeg, and may still have a picture beside it.
  const [first] = input.tracks;
  const own: ContainerTrack = file.containerTrack ?? {
    container: input,
    track: first,
    startSeconds: Number(first?.start_time) || 0,
    leaps: false,
  };
  const { container, track } = own;
  if (format.muxer === 'flac' || !track || !(container.picture || WRITTEN_CONTAINERS.includes(container.name)))
    return undefined;
  if (own.leaps) {
    throw new Error(`the clock of ${file.path} leaps, so the sync would be lost; remux it with ffmpeg -c copy first`);
  }
  const timed = await survey(stored, own.startSeconds, own.startSeconds + file.frames / file.sampleRateHz);
  if (!timed) throw new Error(`ffprobe can't read the times of ${file.path}`);
  const path = stored.path === undefined || hasStrayBytes(stored.path) ? temporaryPath() : stored.path;
  if (path !== stored.path) await writeFile(path, piecesOf(stored), { flag: 'wx', mode: 0o600 });
  const [copied, isMatroska] = [copiedStreams(container, format), format.muxer === 'matroska'];
  const hasOpus = codec === 'opus' || container.tracks.some(({ codec_name }) => codec_name === 'opus');
  const version = isMatroska && hasOpus && (await outputOf('ffmpeg', ['-version'], stored));
  const usual = defaultTrack(container.tracks);
  const leads = track === usual && !(await realMixBeside(stored, container, track, sound.layout.speakers.length));
  return {
    ...{ ...own, copied, path, keepsTags, survey: timed },
    zeroSeconds: zeroOf(timed, copied, own.startSeconds, isMatroska),
    keptDefault: leads ? undefined : usual,
    opusIsEarly: /^libavformat +59\./m.test(version || ''),
  };
}
