// How one output that isn't WAV is made: what FFmpeg is told, and what is added once it has ended.

import { appendFileSync, writeFileSync } from 'node:fs';
import { systemName } from '../../platform/file-system/names.ts';
import { type Chapter, hasProbe, probe, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import { missingTool } from '../input/ffmpeg/run.ts';
import { encoderArguments } from './codecs.ts';
import { asFfmpegTags, type Comment, NO_COMMENTS, readComments } from './comments.ts';
import { STREAM_INPUT } from './ffmpeg-writer.ts';
import { flacLabelsOf, labelFlac, leftBlocks, roomFor } from './flac-file.ts';
import { closingBox } from './marks.ts';
import { type CopiedInput, type Mux, muxArguments, tagFileOf } from './mux.ts';
import type { EncodeRequest, TemporaryPath } from './request.ts';
import { coverIn, sourceOf } from './source.ts';
import { isCover, isRebuilt, losslessCodec, streamText } from './streams.ts';
import { withTrial } from './trial.ts';

export interface Encoder {
  readonly mux: Mux;
  /** All but the output's name. */
  readonly args: readonly string[];
  /** What is known to be left out, worded to follow "the input's". */
  readonly left: readonly string[];
  finish(path: string): void;
}

/** On a clock that starts at `zero`. QuickTime would move a first chapter to the start, so one is put before it. */
function chaptersFrom(chapters: readonly Chapter[], zero: number, muxer: string): Chapter[] {
  const at = (seconds: number): number => Math.max(0, seconds - zero);
  const moved = chapters.map(({ start, end, tags }) => ({
    start: at(start),
    end: at(Math.max(start, end || 0)),
    tags,
  }));
  moved.sort((a, b) => a.start - b.start);
  return /mov|mp4/.test(muxer) && moved[0]?.start > 0.001 ? [{ start: 0, end: moved[0].start }, ...moved] : moved;
}

type Attempt = (mux: Mux) => Promise<Error | undefined>;

/** Without the streams and the cover art that the muxer refuses. A track is first tried in another lossless codec. */
async function fitted(mux: Mux, attempt: Attempt): Promise<Mux> {
  const { source, format } = mux;
  if ((!source && mux.covers.length === 0) || !(await attempt(mux))) return mux;
  const codecs = new Map(source?.copied.codecs);
  const only = (streams: readonly Stream[]): CopiedInput | undefined =>
    source && { ...source, copied: { streams, codecs } };
  const kept: Stream[] = [];
  for (const stream of source?.copied.streams ?? []) {
    const [alone, lossless] = [{ ...mux, covers: [], source: only([stream]) }, losslessCodec(stream, format)];
    let refusal = await attempt(alone);
    if (refusal && lossless && codecs.set(stream, lossless)) refusal = await attempt(alone);
    if (!refusal) kept.push(stream);
    else if (stream === source?.container.picture) {
      const way = format.muxer === 'matroska' ? '' : '; a .mkv file takes nearly any';
      throw new Error(`it can't hold the picture, ${streamText(stream)} (${refusal.message})${way}`);
    }
  }
  const rest = { ...mux, source: only(kept) };
  return mux.covers.length > 0 && (await attempt(rest)) ? { ...rest, covers: [] } : rest;
}

function flacEncoder(request: EncodeRequest, mux: Mux): Omit<Encoder, 'left'> {
  const labels = flacLabelsOf(request, mux);
  const room = ['-metadata_header_padding', `${roomFor(labels)}`];
  const args = [...STREAM_INPUT, ...encoderArguments('flac', mux.sound), ...room, '-f', 'flac'];
  return { mux, args, finish: (path) => labelFlac(path, labels) };
}

async function containerEncoder(wanted: Mux, temporaryPath: TemporaryPath): Promise<Omit<Encoder, 'left'>> {
  const { source, tags: comments, covers, fingerprint, format } = wanted;
  // Of a tag with several values, FFmpeg itself would copy only one.
  const isRepeated = ([name]: Comment): boolean => comments.filter(([other]) => other === name).length > 1;
  const timecode = source && tagOf(source.container, 'timecode');
  const tags = asFfmpegTags(source ? comments.filter(isRepeated) : comments);
  if (timecode) tags.push(['timecode', timecode]);
  const saved = (data: string | Uint8Array): string => {
    const path = temporaryPath();
    writeFileSync(path, data, { flag: 'wx', mode: 0o600 });
    return path;
  };
  const paths = covers.map(({ data }) => saved(data));
  const argumentsOf = (mux: Mux): string[] => muxArguments(mux, saved(tagFileOf(mux)), mux.covers[0] ? paths : []);
  // A muxer refuses a stream in its header, so the trial stops there.
  const attempt: Attempt = (mux) => withTrial(mux.sound, [...argumentsOf(mux), '-fs', '1'], async (_, error) => error);
  const mux = await fitted({ ...wanted, tags }, attempt);
  const finish = (path: string): void => {
    if (fingerprint && format.muxer !== 'matroska') appendFileSync(systemName(path), closingBox(fingerprint));
  };
  return { mux: { ...mux, covers }, args: argumentsOf(mux), finish };
}

/** The streams that have no place. Without any copied ones, the other audio tracks were passed over when it was read. */
function leftStreams({ source, input, format }: Mux): string[] {
  const isKept = (stream: Stream): boolean =>
    source?.copied.streams.some(({ index }) => index === stream.index) ?? stream.codec_type === 'audio';
  const isAttached = (stream: Stream): boolean => isCover(stream) && (!source || format.muxer === 'matroska');
  const { streams = [] } = source?.survey ?? input ?? {};
  return streams.filter((stream) => !isKept(stream) && !isAttached(stream) && !isRebuilt(stream)).map(streamText);
}

export async function encoderFor(request: EncodeRequest, temporaryPath: TemporaryPath): Promise<Encoder> {
  const { file, format, keepsTags } = request;
  const { muxer } = format;
  // A WAV or AIFF file has no streams or chapters to look for.
  const stored = file.readChunk ? undefined : file.stored;
  const input = file.containerTrack?.container ?? (stored && (await probe(stored)));
  if (stored && !input && muxer !== 'flac' && !(await hasProbe(stored))) throw missingTool('ffprobe');
  const source = stored && input && (await sourceOf(request, stored, input, temporaryPath));
  const { comments, pictures, unread } = keepsTags ? await readComments(file, !source, input) : NO_COMMENTS;
  const covers = [...pictures];
  if (stored && input && (source ? muxer === 'matroska' : keepsTags && covers.length === 0)) {
    for (const cover of input.streams.filter(isCover)) covers.push(await coverIn(stored, cover));
  }
  const zero = source?.zeroSeconds ?? (input?.picture ? (file.containerTrack?.startSeconds ?? 0) : 0);
  const chapters = source || keepsTags ? chaptersFrom(input?.chapters ?? [], zero, muxer) : [];
  const wanted = { ...request, input, source, tags: comments, covers, chapters };
  const encoder = muxer === 'flac' ? flacEncoder(request, wanted) : await containerEncoder(wanted, temporaryPath);
  const chunks = request.droppedChunks.map((id) => `${id.trim()} chunk`);
  return { ...encoder, left: [...leftStreams(encoder.mux), ...leftBlocks(request), ...unread, ...chunks] };
}
