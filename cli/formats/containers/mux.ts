// FFmpeg's arguments for a container: the input's streams as they are, and the upmix as the first audio track.

import type { ContainerTrack } from '../input/audio-file.ts';
import { type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import { type CodecName, encoderArguments, type SoundFormat } from './codecs.ts';
import { type Comment, FFMPEG_NAMES } from './comments.ts';
import { STREAM_INPUT } from './ffmpeg-writer.ts';
import type { Format } from './formats.ts';
import { languageArguments } from './languages.ts';
import { FINGERPRINT_TAG } from './marks.ts';
import { type Copied, coverTags, dispositionOf, losslessCodec, subtitleCodec } from './streams.ts';

/** An input whose streams are copied. */
export interface CopiedInput extends ContainerTrack {
  readonly copied: Copied;
  /** Names that FFmpeg can open: the input's, and those of `attachedCovers`. */
  readonly path: string;
  readonly coverPaths: readonly string[];
  /** The input's track that stays the default. Undefined if the upmix takes its place. */
  readonly keptDefault?: Stream;
  /** True for FFmpeg 5, whose Matroska states the delay of Opus and then doesn't allow for it. */
  readonly opusIsEarly: boolean;
}

export interface Mux {
  readonly format: Format;
  readonly codec: CodecName;
  readonly sound: SoundFormat;
  readonly title: string;
  readonly source?: CopiedInput;
  /** For an input that has no streams to copy. */
  readonly comments: readonly Comment[];
  readonly keepsTags: boolean;
  readonly fingerprint?: string;
}

/** Their times are kept. Any other clock may start anywhere, and is set to zero. */
export const WRITTEN_CONTAINERS = ['mov', 'matroska'];

/** Those that all three containers have. A command line has no room for lyrics. */
const USUAL_TAGS = 'TITLE ARTIST ALBUM ALBUMARTIST COMPOSER DATE GENRE COMMENT COPYRIGHT TRACKNUMBER DISCNUMBER';

/** The 312 frames of libopus. */
const OPUS_DELAY_SECONDS = 0.0065;

/**
 * FFmpeg's inputs after the upmix: the file once for each group of streams. With the picture, subtitles would make it
 * run ahead to their next line, and write minutes of picture before their sound.
 */
function readingsOf({ copied, opusIsEarly }: CopiedInput): { streams: readonly Stream[]; delaySeconds: number }[] {
  const { pictures, tracks, subtitles, extras } = copied;
  const early = tracks.filter((track) => opusIsEarly && track.codec_name === 'opus');
  const most = [...pictures, ...tracks, ...extras].filter((stream) => !early.includes(stream));
  return [
    { streams: most, delaySeconds: 0 },
    { streams: subtitles, delaySeconds: 0 },
    { streams: early, delaySeconds: OPUS_DELAY_SECONDS },
  ].filter(({ streams }) => streams.length > 0);
}

function inputsOf(source: CopiedInput, codec: CodecName): string[] {
  const { container, startSeconds, path, opusIsEarly } = source;
  const starts = container.streams.map((stream) => Number(stream.start_time)).filter(Number.isFinite);
  const zero = WRITTEN_CONTAINERS.includes(container.name) ? 0 : Math.min(startSeconds, ...starts);
  const at = (seconds: number): string[] => ['-itsoffset', (seconds - zero).toFixed(6)];
  const file = ['-protocol_whitelist', 'file', '-fflags', '+genpts', '-i', `file:${path}`];
  return [
    ...['-copyts', ...at(startSeconds + (opusIsEarly && codec === 'opus' ? OPUS_DELAY_SECONDS : 0)), ...STREAM_INPUT],
    ...readingsOf(source).flatMap(({ delaySeconds }) => [...at(delaySeconds), ...file]),
  ];
}

function streamsOf(source: CopiedInput, format: Format): string[] {
  const { copied, coverPaths, container, keptDefault } = source;
  // Other tracks keep their flags, but the one that a player would pick must now say so, as it is no longer the first.
  const isDefault = (track: Stream): boolean =>
    !!keptDefault && (track === keptDefault || !!track.disposition?.default);
  const { pictures, tracks, subtitles, extras, attachedCovers, recoded } = copied;
  const streams = [...pictures, undefined, ...tracks, ...subtitles, ...extras];
  const mapped = (stream: Stream | undefined, at: number): string[] => {
    if (!stream) return ['-map', '0:0'];
    const input = 1 + readingsOf(source).findIndex((reading) => reading.streams.includes(stream));
    const audioCodec = recoded.includes(stream) ? losslessCodec(format) : 'copy';
    const codec = subtitles.includes(stream) ? subtitleCodec(stream, format) : audioCodec;
    return [
      '-map',
      `${input}:${stream.index}`,
      `-c:${at}`,
      codec,
      `-disposition:${at}`,
      dispositionOf(stream, tracks.includes(stream) ? isDefault(stream) : undefined),
      ...languageArguments(stream, `${at}`, format),
    ];
  };
  const attached = attachedCovers.flatMap((cover, i) => [
    ...['-attach', `file:${coverPaths[i]}`],
    ...coverTags(cover).flatMap((tag) => [`-metadata:s:${streams.length + i}`, tag]),
  ]);
  // The muxer takes the reel's name from the picture.
  const reel = container.streams.map((stream) => tagOf(stream, 'reel_name')).find(Boolean);
  return [...streams.flatMap(mapped), ...attached, ...(reel ? ['-metadata:s:v:0', `reel_name=${reel}`] : [])];
}

function tagsOf({ format, title, source, comments, keepsTags, fingerprint = '' }: Mux): string[] {
  const valuesOf = (tag: string): string[] => comments.flatMap(([name, value]) => (name === tag ? [value] : []));
  const usual = USUAL_TAGS.split(' ').filter((tag) => valuesOf(tag).length > 0);
  const spoken = source?.track ?? { tags: { language: valuesOf('LANGUAGE')[0] } };
  const timecode = source && tagOf(source.container, 'timecode');
  const whole = [
    ...usual.map((tag) => `${FFMPEG_NAMES[tag] ?? tag.toLowerCase()}=${valuesOf(tag).join('; ')}`),
    ...(timecode ? [`timecode=${timecode}`] : []),
    ...(format.muxer === 'matroska' ? [`${FINGERPRINT_TAG}=${fingerprint}`] : []),
  ];
  const own = [`title=${title}`, ...(format.muxer === 'matroska' ? [] : [`handler_name=${title}`])];
  return [
    ...(source ? ['-map_metadata:g', keepsTags ? '1:g' : '0:g', '-map_chapters', '1'] : []),
    ...whole.flatMap((tag) => ['-metadata', tag]),
    ...own.flatMap((tag) => ['-metadata:s:a:0', tag]),
    ...languageArguments(spoken, 'a:0', format),
  ];
}

/** All but the output's name. */
export function muxArguments(mux: Mux): string[] {
  const { format, codec, sound, source } = mux;
  return [
    ...(source ? [...inputsOf(source, codec), ...streamsOf(source, format)] : STREAM_INPUT),
    ...encoderArguments(codec, sound),
    ...['-disposition:a:0', dispositionOf(source?.track ?? {}, !source?.keptDefault), ...tagsOf(mux)],
    // An edit list counts in the movie's units, and the usual ones are milliseconds.
    ...(format.muxer === 'matroska' ? [] : ['-movie_timescale', `${sound.sampleRateHz}`]),
    ...(format.muxer === 'mp4' ? ['-movflags', '+faststart'] : []),
    ...['-f', format.muxer],
  ];
}
