// What a container states, as ffprobe reads it.

import type { ByteFile } from '../../byte-file.ts';
import { speakersOfLabels } from '../../labels.ts';
import { speakersIn } from '../core-audio.ts';
import { inputArguments, outputOf } from './run.ts';
import { channelLayoutsIn, detailsIn } from './structure.ts';

type Tags = Readonly<Record<string, string | undefined>>;

type Text =
  | 'codec_type'
  | 'codec_name'
  | 'codec_tag_string'
  | 'sample_rate'
  | 'channel_layout'
  | `color_${'primaries' | 'transfer' | 'space'}`;
type Time = 'start_time' | 'duration' | 'time_base' | 'r_frame_rate' | 'avg_frame_rate';

/** In ffprobe's words. Times are seconds, and rates are fractions, both as text. */
export interface Stream extends Readonly<Partial<Record<Text | Time, string>>> {
  readonly index: number;
  readonly width?: number;
  readonly channels?: number;
  readonly duration_ts?: number;
  readonly initial_padding?: number;
  readonly disposition?: Readonly<Record<string, number>>;
  readonly side_data_list?: readonly { readonly side_data_type?: string; readonly type?: string }[];
  readonly tags?: Tags;
  /** Our own: the speaker of each channel, where the container states their order. */
  readonly speakers?: readonly string[];
}

export interface Chapter {
  readonly start: number;
  readonly end: number;
  readonly tags?: Tags;
}

/** Its times are NaN if they aren't known. */
export interface Packet {
  readonly stream: number;
  readonly seconds: number;
  readonly length: number;
  readonly bytes: number;
  readonly key: boolean;
  /** By an edit list. */
  readonly hidden: boolean;
}

export interface Container {
  /** FFmpeg's first name for the format, such as mov, matroska or mpegts. */
  readonly name: string;
  /** Up to 100. */
  readonly certainty: number;
  /** NaN if the file doesn't state it. */
  readonly seconds: number;
  readonly tags?: Tags;
  readonly streams: readonly Stream[];
  readonly tracks: readonly Stream[];
  /** Cover art is none. */
  readonly picture?: Stream;
  /** The streams of each program in a broadcast, by their indices. */
  readonly programs: readonly (readonly number[])[];
  readonly chapters: readonly Chapter[];
  /** Only those that were asked for. */
  readonly packets: readonly Packet[];
  /** What else it states, that FFmpeg doesn't read. */
  details(): string[];
}

interface Probed {
  readonly format: { format_name: string; probe_score: number; duration?: string; tags?: Tags };
  readonly streams?: Stream[];
  readonly programs?: { streams?: Stream[] }[];
  readonly chapters?: { start_time: string; end_time: string; tags?: Tags }[];
  readonly packets?: Record<string, string>[];
}

/** In any letter case. */
export function tagOf({ tags = {} }: { readonly tags?: Tags }, name: string): string | undefined {
  return Object.entries(tags).find(([other]) => other.toLowerCase() === name)?.[1];
}

function sorted(streams: readonly Stream[]): Pick<Container, 'streams' | 'tracks' | 'picture'> {
  return {
    streams,
    tracks: streams.filter((stream) => stream.codec_type === 'audio'),
    picture: streams.find((stream) => stream.codec_type === 'video' && !stream.disposition?.attached_pic),
  };
}

/** With only the streams that share this track's clock. Each program of a broadcast has its own. */
export function programOf(container: Container, track: Stream): Container {
  const program = container.programs.find((indices) => indices.includes(track.index));
  return program
    ? { ...container, ...sorted(container.streams.filter(({ index }) => program.includes(index))) }
    : container;
}

/** A fragmented MP4 may give its length as all ones. An edit list takes an encoder's delay from that. */
const hasNoLength = ({ duration_ts: length = 0 }: Stream): boolean => length < 2 ** 32 && length > 2 ** 32 - 8192;

/** FFmpeg 5 takes PCM to be in WAV order, whatever the container says. Later ones list any other order. */
function withSpeakers(track: Stream, layout: Buffer | undefined, encoder = ''): Stream {
  const sevenOne = /^Lavf([45]\d|60)\./.test(encoder) ? 'L R C LFE Lrs Rrs Ls Rs' : 'L R C LFE Ls Rs Lrs Rrs';
  const stated = track.codec_name?.startsWith('pcm_') ? speakersIn(layout, sevenOne).labels : undefined;
  const labels = stated ?? /\((\w+\+[\w+]+)\)$/.exec(track.channel_layout ?? '')?.[1].split('+');
  return { ...track, speakers: labels?.length === track.channels ? speakersOfLabels(labels) : undefined };
}

const PACKET_OPTIONS = '-fflags +genpts -show_entries packet=stream_index,pts_time,duration_time,size,flags'.split(' ');

/** Undefined if there is no ffprobe, or it can't read the file. `selection` asks for packets, in ffprobe's words. */
export async function probe(file: ByteFile, selection?: readonly string[]): Promise<Container | undefined> {
  let guessed = false;
  const shown = '-v warning -show_format -show_streams -show_programs -show_chapters -of json=c=1'.split(' ');
  const args = [...shown, ...(selection ? [...PACKET_OPTIONS, ...selection] : []), ...inputArguments(file)];
  const json = await outputOf('ffprobe', args, file, (line) => {
    guessed ||= line.includes('Estimating duration from bitrate');
  });
  if (json === undefined) return undefined;
  const { format, streams = [], programs = [], chapters = [], packets = [] }: Probed = JSON.parse(json);
  const name = format.format_name.split(',')[0];
  const layouts = channelLayoutsIn(file, name);
  const described = streams.map((stream) =>
    stream.codec_type === 'audio' ? withSpeakers(stream, layouts.shift(), format.tags?.encoder) : stream,
  );
  return {
    name,
    certainty: format.probe_score,
    seconds: guessed || (name === 'mov' && streams.some(hasNoLength)) ? Number.NaN : Number(format.duration),
    tags: format.tags,
    programs: programs.map((program) => program.streams?.map(({ index }) => index) ?? []),
    chapters: chapters.map(({ start_time, end_time, tags }) => ({
      start: Number(start_time),
      end: Number(end_time),
      tags,
    })),
    packets: packets.map(({ stream_index, pts_time, duration_time, size, flags }) => ({
      ...{
        stream: Number(stream_index),
        seconds: Number(pts_time),
        length: Number(duration_time),
        bytes: Number(size),
      },
      ...{ key: flags.includes('K'), hidden: flags.includes('D') },
    })),
    details: () => detailsIn(file, name),
    ...sorted(described),
  };
}

export const hasProbe = async (file: ByteFile): Promise<boolean> => !!(await outputOf('ffprobe', ['-version'], file));

/** The seconds on the container's clock in which the picture has a frame. */
export async function secondsWithPicture(file: ByteFile, { index }: Stream): Promise<Set<number>> {
  const args = ['-v', 'error', '-select_streams', `${index}`, '-show_entries', 'packet=pts_time', '-of', 'csv=p=0'];
  const lines = (await outputOf('ffprobe', [...args, ...inputArguments(file)], file)) ?? '';
  return new Set(lines.split('\n').map((line) => Math.floor(Number.parseFloat(line))));
}
