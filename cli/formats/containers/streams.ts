// Which of an input's streams go into the output beside the upmix, and how.

import { type Container, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import type { Format } from './formats.ts';

export interface Copied {
  readonly pictures: readonly Stream[];
  readonly tracks: readonly Stream[];
  readonly subtitles: readonly Stream[];
  /** Cover art, fonts and a camera's data. */
  readonly extras: readonly Stream[];
  /** Matroska attaches its cover art, which FFmpeg would copy as a video track. */
  readonly attachedCovers: readonly Stream[];
  readonly left: readonly Stream[];
  /** The tracks that get another lossless codec, as the container has no place for theirs. */
  readonly recoded: readonly Stream[];
}

const TEXT_CODECS = ['subrip', 'ass', 'ssa', 'webvtt', 'mov_text', 'text'];

/** The muxer makes these anew, from the timecode and the chapters. */
const REBUILT_TAGS = ['tmcd', 'text'];

const isCover = ({ disposition }: Stream): boolean => Boolean(disposition?.attached_pic);

/** As in "stream 3 (subtitle, subrip)", counted as FFmpeg does. */
export function streamText(stream: Stream): string {
  const { index, codec_type: type, codec_name: codec, codec_tag_string: tag } = stream;
  return `stream ${index} (${isCover(stream) ? 'cover art' : type}, ${codec ?? tag})`;
}

/** True if `losslessCodec` keeps its samples and its layout. */
export function mayBeRecoded({ codec_name: codec = '', channels = 0, channel_layout: layout = '' }: Stream): boolean {
  return /^(flac|pcm_s(16|24)[lb]e)$/.test(codec) && (channels <= 2 || /^(5\.1(\(side\))?|7\.1)$/.test(layout));
}

export const losslessCodec = ({ muxer }: Format): string => (muxer === 'mov' ? 'pcm_s24le' : 'flac');

/** MP4 and QuickTime have a kind of text of their own, and no other. */
export function subtitleCodec({ codec_name: codec = '' }: Stream, { muxer }: Format): string {
  if (!TEXT_CODECS.includes(codec) || (codec === 'mov_text') !== (muxer === 'matroska')) return 'copy';
  return muxer === 'matroska' ? 'subrip' : 'mov_text';
}

export function copiedStreams({ streams }: Container, { muxer }: Format): Copied {
  const ofType = (type: string): Stream[] => streams.filter((stream) => stream.codec_type === type && !isCover(stream));
  const [covers, attachments] = [streams.filter(isCover), ofType('attachment')];
  const data = ofType('data').filter(({ codec_tag_string: tag = '' }) => !REBUILT_TAGS.includes(tag));
  const telemetry = data.filter((stream) => stream.codec_tag_string === 'gpmd');
  const attachedCovers = muxer === 'matroska' ? covers : [];
  const extras = muxer === 'matroska' ? attachments : [...telemetry, ...(muxer === 'mp4' ? covers : [])];
  return {
    pictures: ofType('video'),
    tracks: ofType('audio'),
    subtitles: ofType('subtitle'),
    extras,
    attachedCovers,
    recoded: [],
    left: [...covers, ...attachments, ...data].filter((stream) => ![...extras, ...attachedCovers].includes(stream)),
  };
}

/** Each as the end of a sentence about the output. */
export function copyFaults({ pictures, subtitles, left, recoded }: Copied, format: Format): string[] {
  const converted = subtitles.filter((stream) => subtitleCodec(stream, format) !== 'copy');
  const turned = pictures.some((picture) => picture.side_data_list?.some(({ rotation }) => rotation));
  return [
    ...(turned && format.muxer === 'matroska' ? ["may lose the picture's rotation, as it does under FFmpeg 5"] : []),
    ...(left.length > 0 ? [`can't hold the input's ${left.map(streamText).join(', ')}, which is left out`] : []),
    ...recoded.map((stream) => `can't hold ${streamText(stream)}, so the same samples are ${losslessCodec(format)}`),
    ...converted.map((stream) => `can't hold ${streamText(stream)}, so its text is ${subtitleCodec(stream, format)}`),
  ];
}

/** Its flags, as FFmpeg takes them. `isDefault` overrules that one. */
export function dispositionOf(
  { disposition }: Pick<Stream, 'disposition'>,
  isDefault = !!disposition?.default,
): string {
  const flags = Object.entries({ ...disposition, default: isDefault }).flatMap(([flag, set]) => (set ? flag : []));
  return flags.join('+') || '0';
}

/** The name and the type that Matroska wants for an attachment. */
export function coverTags(cover: Stream): string[] {
  const kind = cover.codec_name === 'mjpeg' ? 'jpeg' : cover.codec_name;
  const name = tagOf(cover, 'filename') ?? `cover.${kind === 'jpeg' ? 'jpg' : kind}`;
  return [`filename=${name}`, `mimetype=${tagOf(cover, 'mimetype') ?? `image/${kind}`}`];
}
