// A FLAC stream, frame by frame. It goes on after damage, and is held against the length and the MD5 that it states.
// No library serves: `libflacjs` 5.6 stops at 24 bits, and `@wasm-audio-decoders/flac` 0.2 misses some depths and last
// blocks, and its floats can't be checked against the MD5.

import { createHash, type Hash } from 'node:crypto';
import type { Bytes } from '../../byte-file.ts';
import type { ChannelFormat } from '../../channel-format.ts';
import type { Storage } from '../../wav/stored-samples.ts';
import { lengthFaults } from '../audio-file.ts';
import { type DecodedSound, Undecodable } from './decoded-sound.ts';
import { type FlacFormat, type FlacFrame, FRAME_BYTES, readFlacFrame } from './flac-frame.ts';
import { readFlacHeader, type StreamInfo } from './flac-header.ts';
import type { IntegerKernels } from './integer-kernels.ts';
import { nextByte, windowed } from './window.ts';

/** What each count of channels means, unless a tag says otherwise. */
const MASKS = [0, 0, 0, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];

export interface FlacSource {
  readonly kernels: IntegerKernels;
  readonly file: Bytes;
  readonly start: number;
  readonly taggedMask?: number;
}

function frameAt(
  { kernels, file }: FlacSource,
  offset: number,
  info: StreamInfo | undefined,
): ReturnType<typeof readFlacFrame> {
  for (const bytes of FRAME_BYTES) {
    const frame = readFlacFrame(kernels, file.readAt(offset, bytes), info);
    if (frame !== 'unfinished' || offset + bytes >= file.size) return frame;
  }
  return undefined;
}

/** The sum is of the samples as they are, and a stored one fills its bytes from the top. */
function storeFrame(kernels: IntegerKernels, out: Buffer, frame: FlacFrame, md5: Hash | undefined): void {
  const { channels, bits } = frame;
  const { bytes } = storageOf(frame);
  kernels.pack(out, channels, bytes, 0);
  md5?.update(out);
  if (bits % 8 !== 0) kernels.pack(out, channels, bytes, 8 - (bits % 8));
}

const storageOf = ({ bits }: FlacFormat): Storage => ({
  kind: 'signed',
  bytes: Math.ceil(bits / 8),
  bigEndian: false,
});

class FlacStream {
  private readonly md5 = createHash('md5');
  private readonly start: number;
  /** The number that the next frame should have, and the size of the block before it. */
  private expected?: number;
  private blockFrames = 0;

  constructor(
    private readonly sound: DecodedSound,
    private readonly info: StreamInfo | undefined,
    private readonly source: FlacSource,
  ) {
    this.start = sound.frames;
    if (info) sound.setFormat(this.channelFormat(info.channels), info.sampleRateHz, storageOf(info));
  }

  get begun(): boolean {
    return this.expected !== undefined;
  }

  /** `skipped` is true if bytes that are no frame came before it. */
  take(frame: FlacFrame, skipped: boolean): void {
    this.sound.setFormat(this.channelFormat(frame.channelCount), frame.sampleRateHz, storageOf(frame));
    this.keepTime(frame, skipped);
    storeFrame(this.source.kernels, this.sound.extend(frame.frames), frame, this.info?.md5 && this.md5);
  }

  /** `rest` is what followed the last whole frame. */
  check(rest: 'nothing' | 'unfinished' | 'other'): void {
    const { sound, info } = this;
    const missing = (info?.frames ?? 0) - (sound.frames - this.start);
    if (rest === 'other' && missing > 0 && missing <= (info?.largestBlock ?? 0)) sound.lose(missing);
    const frames = sound.frames - this.start;
    const faults = lengthFaults(frames, info?.frames ?? frames);
    if (!info?.frames && rest === 'unfinished') faults.push(`is cut short: it ends after ${frames} frames`);
    if (faults.length === 0 && !sound.damaged && info?.md5?.equals(this.md5.digest()) === false) {
      faults.push("may be damaged: its samples don't have the MD5 sum that it states");
    }
    sound.faults.push(...faults);
  }

  private channelFormat(channels: number): ChannelFormat {
    const tagged = channels === this.info?.channels ? this.source.taggedMask : undefined;
    return { channels, channelMask: tagged ?? MASKS[channels] };
  }

  private keepTime(frame: FlacFrame, skipped: boolean): void {
    const { info, sound } = this;
    const { frames } = frame;
    // Before the format had a flag for it, blocks of several sizes were numbered by their samples all the same.
    const countsSamples = frame.countsSamples || info?.smallestBlock !== info?.largestBlock;
    // A stream that was cut from a longer one may start at any number.
    const expected = this.expected ?? (skipped && info ? 0 : frame.number);
    const lost = (frame.number - expected) * (countsSamples ? 1 : this.blockFrames || info?.largestBlock || frames);
    const fits = sound.frames - this.start + lost < (info?.frames ?? Infinity);
    if (lost > 0 && fits) sound.lose(lost);
    else if (skipped && this.begun && lost !== 0) sound.lose(0);
    this.expected = frame.number + (countsSamples ? frames : 1);
    this.blockFrames = frames;
  }
}

export async function decodeFlac(sound: DecodedSound, whole: FlacSource): Promise<void> {
  const file = windowed(whole.file);
  const source = { ...whole, file };
  const { info, audioOffset } = readFlacHeader(file, source.start);
  const stream = new FlacStream(sound, info, source);
  let [at, end] = [audioOffset, audioOffset];
  while (at < file.size) {
    const frame = frameAt(source, at, info);
    if (typeof frame === 'object') {
      stream.take(frame, at > end);
      end = at + frame.bytes;
      await sound.giveTurn();
    }
    at = at < end ? end : nextByte(file, 0xff, at + 1);
  }
  if (!stream.begun && (!info || info.frames || audioOffset < file.size)) {
    throw new Undecodable('none of its FLAC frames can be decoded');
  }
  stream.check(end === file.size ? 'nothing' : frameAt(source, end, info) === 'unfinished' ? 'unfinished' : 'other');
}
