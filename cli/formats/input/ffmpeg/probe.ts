// What a container states, as ffprobe reads it.

import type { ByteFile } from '../../byte-file.ts';
import { inputArguments, outputOf } from './run.ts';

type Tags = Readonly<Record<string, string | undefined>>;

/** In ffprobe's words. Times are seconds, and rates are fractions, both as text. */
export interface Stream {
  readonly index: number;
  readonly codec_type?: string;
  readonly codec_name?: string;
  readonly codec_tag_string?: string;
  readonly sample_rate?: string;
  readonly channels?: number;
  readonly channel_layout?: string;
  readonly start_time?: string;
  readonly duration?: string;
  readonly r_frame_rate?: string;
  readonly avg_frame_rate?: string;
  readonly disposition?: Readonly<Record<string, number>>;
  readonly side_data_list?: readonly { readonly rotation?: number }[];
  readonly tags?: Tags;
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
}

interface Probed {
  readonly format: { format_name: string; probe_score: number; duration?: string; tags?: Tags };
  readonly streams?: Stream[];
  readonly programs?: { streams?: Stream[] }[];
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

/** Undefined if there is no ffprobe, or it can't read the file. */
export async function probe(file: ByteFile): Promise<Container | undefined> {
  let guessed = false;
  const args = [...'-v warning -show_format -show_streams -show_programs -of json'.split(' '), ...inputArguments(file)];
  const json = await outputOf('ffprobe', args, file, (line) => {
    guessed ||= line.includes('Estimating duration from bitrate');
  });
  if (json === undefined) return undefined;
  const { format, streams = [], programs = [] }: Probed = JSON.parse(json);
  return {
    name: format.format_name.split(',')[0],
    certainty: format.probe_score,
    seconds: guessed ? Number.NaN : Number(format.duration),
    tags: format.tags,
    programs: programs.map((program) => program.streams?.map(({ index }) => index) ?? []),
    ...sorted(streams),
  };
}

/** The seconds on the container's clock in which the picture has a frame. */
export async function secondsWithPicture(file: ByteFile, { index }: Stream): Promise<Set<number>> {
  const args = ['-v', 'error', '-select_streams', `${index}`, '-show_entries', 'packet=pts_time', '-of', 'csv=p=0'];
  const lines = (await outputOf('ffprobe', [...args, ...inputArguments(file)], file)) ?? '';
  return new Set(lines.split('\n').map((line) => Math.floor(Number.parseFloat(line))));
}
