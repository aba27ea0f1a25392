// Which of an input's streams go into the output beside the upmix, and how.

import { type Container, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import type { Format } from './formats.ts';

export interface Copied {
  /** In the output's order: pictures, tracks, subtitles, and then cover art, fonts or a camera's data. */
  readonly streams: readonly Stream[];
  /** For those that get another codec, as the container has no place for theirs. */
  readonly codecs: ReadonlyMap<Stream, string>;
}

const TEXT_CODECS = ['subrip', 'ass', 'ssa', 'webvtt', 'mov_text', 'text'];

export const isCover = ({ disposition }: Stream): boolean => Boolean(disposition?.attached_pic);

/** The muxer makes these anew, from the timecode and the chapters. */
export const isRebuilt = ({ codec_type: type, codec_tag_string: tag }: Stream): boolean =>
  type === 'data' && (tag === 'tmcd' || tag === 'text');

/** As in "stream 3 (subtitle, subrip)", counted as FFmpeg does. */
export function streamText(stream: Stream): string {
  const { index, codec_type: type, codec_name: codec, codec_tag_string: tag } = stream;
  return `stream ${index} (${isCover(stream) ? 'cover art' : (type ?? 'unknown')}, ${(type === 'attachment' && tagOf(stream, 'filename')) || (codec ?? tag)})`;
}

/** Undefined unless it keeps the track's samples and its layout. */
export function losslessCodec(track: Stream, { muxer }: Format): string | undefined {
  const { codec_name: codec = '', channels = 0, channel_layout: layout = '' } = track;
  const fits =
    /^(flac|pcm_(s(16|24)[lb]e|bluray|dvd))$/.test(codec) && (channels <= 2 || /^(5\.1(\(side\))?|7\.1)$/.test(layout));
  return fits ? (muxer === 'mov' ? 'pcm_s24le' : 'flac') : undefined;
}

/** Matroska attaches its cover art, which FFmpeg would copy as a video track. MP4 and QuickTime have their own kind of text. */
export function copiedStreams({ streams }: Container, { muxer }: Format): Copied {
  const isMatroska = muxer === 'matroska';
  // A broadcast may list a stream that it never sends.
  const sent = streams.filter(({ codec_type: type, width, channels }) => (type === 'video' ? width : channels) !== 0);
  const ofType = (type: string): Stream[] => sent.filter((stream) => stream.codec_type === type && !isCover(stream));
  const others = streams.filter((stream) => stream.codec_tag_string === 'gpmd' || (muxer === 'mp4' && isCover(stream)));
  const converted = ofType('subtitle').filter(
    ({ codec_name: codec = '' }) => TEXT_CODECS.includes(codec) && (codec === 'mov_text') === isMatroska,
  );
  return {
    streams: [...['video', 'audio', 'subtitle'].flatMap(ofType), ...(isMatroska ? ofType('attachment') : others)],
    codecs: new Map(converted.map((stream) => [stream, isMatroska ? 'subrip' : 'mov_text'])),
  };
}

/** Its flags, as FFmpeg takes them. `isDefault` overrules that one. */
export function dispositionOf(
  { disposition }: Pick<Stream, 'disposition'>,
  isDefault = !!disposition?.default,
): string {
  const flags = Object.entries({ ...disposition, default: isDefault }).flatMap(([flag, set]) => (set ? flag : []));
  return flags.join('+') || '0';
}
