// What the command can't decode itself goes through FFmpeg, if that is on the PATH.

import type { ByteFile } from '../../byte-file.ts';
import type { ChannelFormat } from '../../channel-format.ts';
import { speakersOfLabels } from '../../labels.ts';
import { bextChunk } from '../../metadata/bext.ts';
import type { CompressedContents } from '../../wav/contents.ts';
import { type AudioFile, lengthFaults, type Opener, type Reading } from '../audio-file.ts';
import { type Description, describe } from '../chunked-file.ts';
import { joinMono } from '../joined-file.ts';
import { fileOfTimeline } from '../timeline.ts';
import { type Decoded, decodeTrack } from './decode.ts';
import { placeInContainer, placePlainly } from './placement.ts';
import { type Container, probe, programOf } from './probe.ts';
import { checkStatedFormat, checkStatedTags } from './stated-limits.ts';
import { timecodeSeconds } from './timecode.ts';
import { checkTracks, labelOfTrack, tracksText, unreadTracks } from './tracks.ts';

/** `what` says what the file is, for a message. */
export interface NamedFile {
  readonly path: string;
  readonly file: ByteFile;
  readonly what: string;
}

const channelFormatOf = ({ channels, channelMask, labels, otherKind }: ChannelFormat): ChannelFormat => ({
  channels,
  channelMask,
  labels,
  otherKind,
});

/** Throws if there should be frames, and are none. */
function faultsOfDecoding({ log, contents, faults }: Decoded, what: string, hasSome: boolean): string[] {
  if (contents.frames === 0 && (hasSome || log.firstError)) {
    throw new Error(`${what}, and FFmpeg decodes none of its frames${log.firstError ? `: ${log.firstError}` : ''}`);
  }
  return [
    ...faults,
    ...(log.firstError ? [`may be damaged or cut short; FFmpeg says: ${log.firstError}`] : []),
    ...(log.lateTrack ? ['starts another audio track on the way, which is not read'] : []),
  ];
}

async function openTrack(
  opener: Opener,
  { path, file, what }: NamedFile,
  container: Container | undefined,
  index: number,
  followsClock: boolean,
): Promise<AudioFile> {
  const track = container?.tracks[index];
  const decoded = await decodeTrack(opener, { file, what, track: index, codec: track?.codec_name });
  const faults = faultsOfDecoding(decoded, what, Number(track?.duration ?? container?.seconds) > 0);
  const description = await describe(opener, path, decoded.wav, decoded.contents);
  const whole = { ...channelFormatOf(description), ...(track?.speakers && { labels: track.speakers, channelMask: 0 }) };
  const timed = followsClock && decoded.log.frames === decoded.contents.frames && container && track;
  const placed = timed
    ? await placeInContainer(file, programOf(container, track), track, decoded, whole)
    : placePlainly(decoded, whole);
  if (followsClock && !timed) {
    const cause = container ? "FFmpeg's times don't add up" : 'there is no ffprobe on the PATH';
    faults.push(`is read with no regard to its other tracks, its start, its gaps or its length, as ${cause}`);
  }

  // A timecode is that of the first picture, and a time reference that of the first sample.
  const timecode = timed ? timecodeSeconds(container) : undefined;
  const tagged = decoded.log.timeReference;
  const timeReference =
    timecode === undefined
      ? tagged && Math.max(0, tagged - placed.lead)
      : Math.round(timecode * decoded.contents.sampleRateHz);
  const metadata: Description['metadata'] = async () => ({
    ...(await description.metadata()),
    bext: timeReference === undefined ? undefined : bextChunk({ timeReference }),
  });
  const program = container && track && programOf(container, track);
  const starts = placed.clock ? [program?.picture?.start_time, placed.clock.originSeconds] : [track?.start_time];
  const startSeconds = starts.map(Number).find(Number.isFinite) ?? 0;
  const containerTrack = program && { container: program, track, startSeconds, leaps: placed.clock?.leaps ?? false };
  // QuickTime and MXF flag Lt/Rt by the names of the channels.
  const ltRt = decoded.log.ltRt || track?.channel_layout === 'downmix';
  opener.warnings.push(...[...faults, ...placed.faults].map((fault) => `${path} ${fault}`));
  return { ...fileOfTimeline(opener, { path, metadata }, placed.timeline), containerTrack, ltRt };
}

export async function openWithFfmpeg(
  opener: Opener,
  source: NamedFile,
  { tracks: named, chooseTrack, timeline, needsMetadata }: Reading,
): Promise<AudioFile> {
  const container = await probe(source.file);
  const tracks =
    named ?? (container?.tracks.length && chooseTrack ? [await chooseTrack(source.file, container)] : undefined);
  const numbers = tracks ?? [1];
  if (container?.tracks.length) {
    // A chosen track needs no warning, unless it may be only one channel of a mix that is stored as mono tracks.
    const mayBePart = numbers[0] === 1 && container.tracks.slice(0, 2).every(({ channels }) => channels === 1);
    if (!named && (!tracks || mayBePart) && container.tracks.length > 1)
      opener.warnings.push(`${source.path} ${unreadTracks(container)}`);
    checkTracks(numbers, container.tracks.length);
    for (const number of numbers) checkStatedFormat(container.tracks[number - 1]);
    if (needsMetadata) checkStatedTags(container);
    const wide = numbers.find((number) => container.tracks[number - 1].channels !== 1);
    if (wide && numbers.length > 1) {
      throw new Error(`only mono tracks can be joined, and track ${wide} is not: it has ${tracksText(container)}`);
    }
  }
  const files: AudioFile[] = [];
  for (const number of numbers) {
    const path = numbers.length > 1 ? `track ${number} of ${source.path}` : source.path;
    files.push(await openTrack(opener, { ...source, path }, container, number - 1, timeline !== false));
  }
  if (files.length === 1) return files[0];
  const labels = numbers.map((number) => labelOfTrack(container?.tracks[number - 1] ?? { index: 0 }));
  return joinMono(opener, source.path, files, speakersOfLabels(labels) && labels);
}

/** The stated length, if the decoded one is within a block of it. Frames that the file lacks read as silence. */
function lengthOf(decodedFrames: number, { stated }: CompressedContents): number {
  const near = stated && stated.frames > 0 && Math.abs(stated.frames - decodedFrames) * stated.blocks < decodedFrames;
  return near ? stated.frames : decodedFrames;
}

/** A WAV or AIFF file whose header could be read, but whose samples are compressed. */
export async function openCompressed(
  opener: Opener,
  file: ByteFile,
  original: Description,
  contents: CompressedContents,
): Promise<AudioFile> {
  const { path, metadata, readChunk } = original;
  const what = `its samples are compressed (${contents.compression})`;
  const stated = contents.stated?.frames ?? 0;
  const codec = (await probe(file))?.tracks[0]?.codec_name;
  const decoded = await decodeTrack(opener, { file, what, track: 0, codec });
  const { frames } = decoded.contents;
  const faults = [...faultsOfDecoding(decoded, what, stated > 0), ...lengthFaults(frames, Math.max(frames, stated))];
  opener.warnings.push(...faults.map((fault) => `${path} ${fault}`));
  // A header may give two channels for a stream that holds six.
  const trusted = original.channels === decoded.contents.channels ? original : decoded.contents;
  const timeline = { ...placePlainly(decoded, channelFormatOf(trusted)).timeline, frames: lengthOf(frames, contents) };
  return { ...fileOfTimeline(opener, { path, metadata }, timeline), readChunk };
}
