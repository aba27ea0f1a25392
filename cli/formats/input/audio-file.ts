import type { Channels } from '../../../dsp-ts/blocks/context.ts';
import { clamp } from '../../../dsp-ts/blocks/units.ts';
import type { Hints } from '../../../dsp-ts/offline/advice.ts';
import type { Recording } from '../../../dsp-ts/offline/recording.ts';
import type { ByteFile } from '../byte-file.ts';
import type { ChannelFormat } from '../channel-format.ts';
import type { Metadata } from '../metadata/metadata.ts';
import type { ReadAt } from '../wav/chunks.ts';
import type { Samples } from '../wav/contents.ts';
import type { SampleCodec } from '../wav/samples.ts';
import { toCodecForm } from '../wav/stored-samples.ts';
import type { IntegerKernels } from './decoders/integer-kernels.ts';
import type { Container, Stream } from './ffmpeg/probe.ts';

/** The channels that a file has from this frame on. They are the first ones of those that are read. */
export interface Part extends ChannelFormat {
  readonly start: number;
}

/** What the user asks of an input. */
export interface Reading {
  /** From 1. Several are mono, and are joined. */
  readonly tracks?: readonly number[];
  /** Without `tracks`, it picks one in place of the first. */
  chooseTrack?(file: ByteFile, container: Container): Promise<number>;
  /** False reads a container's samples one after another, whatever their times. */
  readonly timeline?: boolean;
  /** A WAV stream of unknown length is then read as it arrives. Any other pipe is first copied whole. */
  readonly mayFlow?: boolean;
  /** True if its metadata will be asked for. Too much of it is then refused before any decoding. */
  readonly needsMetadata?: boolean;
}

/** The container that a track was read from. */
export interface ContainerTrack {
  readonly container: Container;
  readonly track: Stream;
  /** The time of the first frame that is read, on the container's clock. */
  readonly startSeconds: number;
  /** True if that clock leaps, and the sound goes straight on. */
  readonly leaps: boolean;
}

/**
 * What a bounce reads. A file can be read anywhere. A flowing pipe is read once and in order, and its `frames` are
 * Infinity.
 */
export interface AudioSource extends Recording {
  /** Resolves once these frames can be read, to the whole length if that is known by then, and else to Infinity. */
  waitFor(start: number, end: number): Promise<number>;
}

/** For a recording that is all there, so that nobody waits for it. */
export const asSource = <Whole extends Recording>(recording: Whole): NoInfer<Whole> & AudioSource => ({
  ...recording,
  waitFor: async () => recording.frames,
});

/** An input of any format. */
export interface AudioFile extends AudioSource, ChannelFormat {
  readonly path: string;
  /** True if 24 bits may not hold its samples. */
  readonly fine: boolean;
  /** Only if its channels change on the way. Its own are then those of the widest part. */
  readonly parts?: readonly Part[];
  /** For an output that copies tags or streams from it. A stream has neither. */
  readonly stored?: ByteFile;
  readonly containerTrack?: ContainerTrack;
  /** True if its stream is flagged as Lt/Rt. */
  readonly ltRt?: boolean;
  metadata(): Promise<Metadata>;
  /** The first chunk with this id. `checkSize` may refuse it before it is read. */
  readChunk?(id: string, checkSize: (bytes: number) => void): Buffer | undefined;
}

/** What the files say of themselves, for the choice of a preset. */
export const hintsOf = (files: readonly AudioFile[]): Hints => ({
  picture: files.some(({ containerTrack }) => containerTrack?.container.picture),
  ltRt: files.every(({ ltRt, channels }) => ltRt && channels === 2),
});

/** What opening a file needs from the command that it is for. */
export interface Opener {
  readonly codec: SampleCodec;
  /** The native ones, if there are any. */
  readonly integerKernels?: IntegerKernels;
  readonly warnings: string[];
  /** Closes it when the command ends. */
  keep<Resource extends { close(): unknown }>(resource: Resource): Resource;
}

/** `Recording.read`, for interleaved samples. */
export function readSamples(
  codec: SampleCodec,
  readAt: ReadAt,
  samples: Samples,
  channels: Channels,
  start: number,
): void {
  const { dataOffset, encoding, frames } = samples;
  const frameBytes = channels.length * encoding.bytes;
  const from = clamp(-start, 0, channels[0].length);
  const to = clamp(frames - start, from, channels[0].length);
  const size = (to - from) * frameBytes;
  const stored = readAt(dataOffset + (start + from) * frameBytes, size);
  if (stored.length < size) throw new Error('it shrank while it was being read');
  const whole = to - from === channels[0].length;
  const filled = whole ? channels : channels.map((channel) => channel.fill(0, 0, from).fill(0, to).subarray(from, to));
  const usual = toCodecForm(stored, encoding);
  codec.deinterleave(filled, usual.bytes, usual.encoding);
}

/** As the end of a sentence about the file. */
export function lengthFaults(frames: number, statedFrames: number): string[] {
  if (frames < statedFrames) return [`is cut short: it holds ${frames} of ${statedFrames} frames`];
  return frames > statedFrames ? [`holds ${frames} frames, and its header only ${statedFrames}; all are read`] : [];
}
