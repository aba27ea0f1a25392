// What FFmpeg is told for a container: the input's streams as they are, and the upmix as the first audio track.

import type { ContainerTrack } from '../input/audio-file.ts';
import { type Chapter, type Container, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import { type CodecName, encoderArguments, FLAC_BLOCK, type SoundFormat } from './codecs.ts';
import type { Comment, Cover } from './comments.ts';
import { STREAM_INPUT } from './ffmpeg-writer.ts';
import type { Format } from './formats.ts';
import { languageOf } from './languages.ts';
import { FINGERPRINT_TAG } from './marks.ts';
import { type Copied, dispositionOf, isCover } from './streams.ts';
import type { Survey } from './survey.ts';

/** An input whose streams are copied. */
export interface CopiedInput extends ContainerTrack {
  readonly copied: Copied;
  readonly survey: Survey;
  /** A name that FFmpeg can open. */
  readonly path: string;
  /** The time on its clock at which the output's starts. */
  readonly zeroSeconds: number;
  readonly keepsTags: boolean;
  /** The input's track that stays the default. Undefined if the upmix takes its place. */
  readonly keptDefault?: Stream;
  /** True for FFmpeg 5, whose Matroska states the delay of Opus and then doesn't allow for it. */
  readonly opusIsEarly: boolean;
}

/** All that an output should hold. */
export interface Mux {
  readonly format: Format;
  readonly codec: CodecName;
  readonly sound: SoundFormat;
  readonly frames: number;
  readonly title: string;
  readonly input?: Container;
  readonly source?: CopiedInput;
  /** Besides those of `source`, which they overrule. */
  readonly tags: readonly Comment[];
  readonly covers: readonly Cover[];
  /** On the output's clock. */
  readonly chapters: readonly Chapter[];
  readonly fingerprint?: string;
}

/** The 312 frames of libopus. */
const OPUS_DELAY_SECONDS = 0.0065;

/** FFmpeg's inputs are the upmix, the file of tags, and then these. */
const FIRST_READING = 2;

/**
 * The input is read once for each group of streams. With the picture, subtitles would make FFmpeg run ahead to their
 * next line, and write minutes of picture before their sound.
 */
function readingsOf({ copied, opusIsEarly }: CopiedInput): { streams: readonly Stream[]; delaySeconds: number }[] {
  const early = copied.streams.filter((stream) => opusIsEarly && stream.codec_name === 'opus');
  const subtitles = copied.streams.filter((stream) => stream.codec_type === 'subtitle');
  return [
    { streams: copied.streams.filter((stream) => ![...early, ...subtitles].includes(stream)), delaySeconds: 0 },
    { streams: subtitles, delaySeconds: 0 },
    { streams: early, delaySeconds: OPUS_DELAY_SECONDS },
  ].filter(({ streams }) => streams.length > 0);
}

/** The output's, where undefined is the upmix. */
function streamsOf({ source }: Mux): (Stream | undefined)[] {
  const streams = source?.copied.streams ?? [];
  const pictures = streams.filter((stream) => stream.codec_type === 'video' && !isCover(stream));
  return [...pictures, undefined, ...streams.slice(pictures.length)];
}

/** In FFmpeg's own format, which takes text of any length, as a command line doesn't. */
export function tagFileOf(mux: Mux): string {
  const { format, title, source, tags, chapters } = mux;
  // FFmpeg takes even an escaped backslash at the end of a line as an escape of that end.
  const escaped = (text: string): string => text.replace(/[=;#[\\\n\r]/g, '\\$&').replace(/\\$/, '\\ ');
  const lines = (pairs: readonly (readonly [string, string?])[]): string[] =>
    pairs.flatMap(([name, value]) => (value === undefined ? [] : `${escaped(name)}=${escaped(value)}`));
  const spoken = source?.track ?? { tags: Object.fromEntries(tags) };
  // The muxer takes the reel's name from the picture.
  const reel = source?.container.streams.map((stream) => tagOf(stream, 'reel_name')).find(Boolean);
  const streams = streamsOf(mux).map((stream, i) => {
    const [name, language] = [stream ? tagOf(stream, 'title') : title, tagOf(stream ?? spoken, 'language')];
    return lines([
      // FFmpeg reads a QuickTime track's title under another name than it writes.
      ['title', name ?? tagOf(stream ?? {}, 'name')],
      ['handler_name', format.muxer === 'matroska' ? undefined : name],
      ['language', format.muxer === 'mov' ? languageOf(language) : language],
      ['reel_name', stream && i === 0 ? reel : undefined],
    ]);
  });
  const marks = chapters.map(({ start, end, tags = {} }) => [
    ...['[CHAPTER]', 'TIMEBASE=1/1000000', `START=${Math.round(1e6 * start)}`, `END=${Math.round(1e6 * end)}`],
    // QuickTime leaves out one that has no title.
    ...lines(Object.entries({ ...(format.muxer !== 'matroska' && { title: '' }), ...tags })),
  ]);
  return [';FFMETADATA1', ...lines(tags), ...streams.flatMap((own) => ['[STREAM]', ...own]), ...marks.flat(), ''].join(
    '\n',
  );
}

function copyOf(stream: Stream, at: number, source: CopiedInput, { muxer }: Format): string[] {
  const { copied, keptDefault } = source;
  const input = FIRST_READING + readingsOf(source).findIndex(({ streams }) => streams.includes(stream));
  const codec = copied.codecs.get(stream) ?? 'copy';
  // Other tracks keep their flags, but the one that a player would pick must now say so, as it is no longer the first.
  const isDefault = !!keptDefault && (stream === keptDefault || !!stream.disposition?.default);
  // Apple's players refuse FFmpeg's usual tag. Those of Dolby Vision start with a d.
  const retagged = stream.codec_name === 'hevc' && muxer !== 'matroska' && stream.codec_tag_string?.[0] !== 'd';
  return [
    ...['-map', `${input}:${stream.index}`, `-map_metadata:s:${at}`, `${input}:s:${stream.index}`, `-c:${at}`, codec],
    ...(codec === 'flac' ? [`-frame_size:${at}`, FLAC_BLOCK] : []),
    ...(retagged ? [`-tag:${at}`, 'hvc1'] : []),
    ...[`-disposition:${at}`, dispositionOf(stream, stream.codec_type === 'audio' ? isDefault : undefined)],
  ];
}

/** All but the output's name. `coverPaths` are files that hold the `covers`. */
export function muxArguments(mux: Mux, tagPath: string, coverPaths: readonly string[]): string[] {
  const { format, codec, sound, source, covers, fingerprint = '' } = mux;
  const { muxer } = format;
  const [streams, readings] = [streamsOf(mux), source ? readingsOf(source) : []];
  const at = (seconds: number): string[] => ['-itsoffset', (seconds - (source?.zeroSeconds ?? 0)).toFixed(6)];
  const start = (source?.startSeconds ?? 0) + (source?.opusIsEarly && codec === 'opus' ? OPUS_DELAY_SECONDS : 0);
  const file = ['-protocol_whitelist', 'file', '-fflags', '+genpts', '-i', `file:${source?.path}`];
  const pictures = muxer === 'mp4' ? coverPaths : [];
  const attached = (muxer === 'matroska' ? covers : []).flatMap(({ format: type, name }, i) => [
    ...['-attach', `file:${coverPaths[i]}`, `-metadata:s:${streams.length + i}`, `mimetype=${type}`],
    ...[
      `-metadata:s:${streams.length + i}`,
      `filename=${name?.slice(0, 255) ?? `cover${i || ''}.${type.slice(6).replace('jpeg', 'jpg')}`}`,
    ],
  ]);
  // A phone's tags have names like com.apple.quicktime.model. Music players don't read the form that holds those.
  const hasKeys =
    source?.keepsTags &&
    source.container.picture &&
    Object.keys(source.container.tags ?? {}).some((name) => /^com\./i.test(name));
  const flags = [...(muxer === 'mp4' ? ['+faststart'] : []), ...(hasKeys ? ['+use_metadata_tags'] : [])];
  const blanked = ['major_brand', 'minor_version', 'compatible_brands'].flatMap((name) => ['-metadata', `${name}=`]);
  return [
    ...['-copyts', ...at(start), ...STREAM_INPUT, '-f', 'ffmetadata', '-i', `file:${tagPath}`],
    ...readings.flatMap(({ delaySeconds }) => [...at(delaySeconds), ...file]),
    ...pictures.flatMap((path) => ['-i', `file:${path}`]),
    // Of two tags with one name, the first that is mapped stays.
    ...[
      '-map_chapters',
      '1',
      '-map_metadata:g',
      '1:g',
      ...(source?.keepsTags && readings.length > 0 ? ['-map_metadata:g', `${FIRST_READING}:g`] : []),
    ],
    ...streams.flatMap((stream, i) => [
      ...[`-map_metadata:s:${i}`, `1:s:${i}`],
      ...(stream && source ? copyOf(stream, i, source, format) : ['-map', '0:0']),
    ]),
    ...pictures.flatMap((_, i) =>
      `-map ${FIRST_READING + readings.length + i} -c:${streams.length + i} copy -disposition:${streams.length + i} attached_pic`.split(
        ' ',
      ),
    ),
    ...[...attached, ...encoderArguments(codec, sound)],
    ...['-disposition:a:0', dispositionOf(source?.track ?? {}, !source?.keptDefault), ...blanked],
    ...['-metadata', `${FINGERPRINT_TAG}=${muxer === 'matroska' ? fingerprint : ''}`],
    // An edit list counts in the movie's units, and the usual ones are milliseconds.
    ...(muxer === 'matroska' ? [] : ['-movie_timescale', `${sound.sampleRateHz}`, '-movflags', flags.join('') || '0']),
    ...['-f', muxer],
  ];
}
