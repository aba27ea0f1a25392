// Where a container says that its timeline starts, and that a track ends. All in seconds on its clock.

import { type Container, type Stream, tagOf } from './probe.ts';

/** Their clock starts anywhere, may leap, and gives no length. */
const BROADCASTS = ['mpegts', 'mpeg'];

/** Theirs starts at zero, unless the file is a piece of a longer one. */
const FROM_ZERO = ['mov', 'matroska'];

/** These give every track the length of the longest. */
const ONE_LENGTH = ['asf', 'flv', 'rm', 'nut'];

/** An encoder's delay is shorter than the first, and a track's offset than the second. */
const OFFSET_SECONDS = { least: 0.1, most: 10 };

/** Any other format stores no times, and FFmpeg makes them up from the packets' sizes or numbers. */
const WITH_CLOCK = [...BROADCASTS, ...FROM_ZERO, ...ONE_LENGTH, 'mxf', 'avi', 'ogg', 'wtv', 'gxf', 'dv', 'hls'];

export const hasClock = ({ name }: Container): boolean => WITH_CLOCK.includes(name);

export const isBroadcast = ({ name }: Container): boolean => BROADCASTS.includes(name);

/** Twice the rounding of Matroska. A DVD's PCM may be out by a packet, and FFmpeg's times for WMA by several. */
export function precisionOf({ codec_name: codec = '' }: Stream): number {
  if (/^(wma|cook)/.test(codec)) return 0.25;
  return codec === 'pcm_dvd' ? 0.016 : 0.002;
}

/** The first picture; without one, the earliest track. `firstSample` is the time of this track's. */
export function originOf(container: Container, track: Stream, firstSample: number): number {
  const picture = Number(container.picture?.start_time);
  // FFmpeg 5 writes the picture of a Matroska file later by the delay of Opus, which its decoder drops as well.
  const delay = firstSample - Number(track.start_time);
  const moved = container.name === 'matroska' && Math.abs(picture - firstSample - delay) < precisionOf(track);
  if (moved && track.codec_name === 'opus') return firstSample;
  if (!Number.isNaN(picture)) return picture;
  const starts = container.tracks.map(({ start_time }) => Number(start_time)).filter(Number.isFinite);
  const earliest = Math.min(...starts);
  const late = earliest > OFFSET_SECONDS.least && earliest <= OFFSET_SECONDS.most;
  if (late && FROM_ZERO.includes(container.name)) return 0;
  return firstSample - (Number(track.start_time) - earliest || 0);
}

export interface StatedEnd {
  readonly seconds: number;
  /** True if what follows in the last packet is the encoder's padding. */
  readonly exact: boolean;
}

function endInMatroska(container: Container, track: Stream): StatedEnd {
  const fields = tagOf(track, 'duration')?.split(':').map(Number);
  if (!fields) return { seconds: container.streams.length === 1 ? container.seconds : Number.NaN, exact: false };
  const seconds = fields.reduce((sum, field) => 60 * sum + field);
  // mkvmerge's statistics count from the track's own start, and may be left over from a longer file.
  const exact = track.codec_name === 'aac' && tagOf(track, '_statistics_tags') === undefined;
  // Since FFmpeg 6 they count the encoder's delay, in whole milliseconds, and the clock doesn't.
  const delay =
    Number(track.initial_padding) / Number(track.sample_rate) || Math.max(0, -Number(track.start_time)) || 0;
  return { seconds: Math.min(seconds, container.seconds) - (exact ? Number(delay.toFixed(3)) : 0), exact };
}

/** Apple's encoders put the delay, the padding and the true length in a tag. */
function framesByApple(container: Container): number {
  return Number.parseInt(tagOf(container, 'itunsmpb')?.trim().split(/\s+/)[3] ?? '', 16);
}

/** Its `seconds` are NaN if the container doesn't say. */
export function endOf(container: Container, track: Stream, firstSample: number, sampleRateHz: number): StatedEnd {
  const { name, streams } = container;
  if (name === 'matroska') return endInMatroska(container, track);
  const unknown = Number.isNaN(container.seconds) || isBroadcast(container);
  if (unknown || (ONE_LENGTH.includes(name) && streams.length > 1)) return { seconds: Number.NaN, exact: false };
  const seconds = (Number(track.start_time) || 0) + Number(track.duration);
  const byApple = name === 'mov' ? firstSample + framesByApple(container) / sampleRateHz : Number.NaN;
  // The tag may have outlived an edit.
  const agrees = Math.abs(byApple - seconds) < OFFSET_SECONDS.least * 2 && byApple <= seconds + 1 / sampleRateHz;
  return { seconds: agrees ? byApple : seconds, exact: name === 'mov' };
}
