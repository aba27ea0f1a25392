// A FLAC stream, frame by frame. It goes on after damage, and is held against the length and the MD5 that it states.

import { createHash } from 'node:crypto';
import type { Storage } from '../../wav/stored-samples.ts';
import { type Channelling, lengthFaults } from '../audio-file.ts';
import type { Bytes } from '../byte-file.ts';
import { type DecodedSound, Undecodable } from './decoded-sound.ts';
import { type FlacFormat, type FlacFrame, readFlacFrame } from './flac-frame.ts';
import { readFlacHeader, type StreamInfo } from './flac-header.ts';
import { nextByte, windowed } from './window.ts';

/** What each count of channels means, unless a tag says otherwise. */
const MASKS = [0, 0, 0, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];

/** Nearly every frame fits in the first. The last is several times the largest frame, left uncompressed. */
const FRAME_BYTES = [2 ** 16, 2 ** 20, 2 ** 24];

function frameAt(file: Bytes, offset: number, info: StreamInfo | undefined): ReturnType<typeof readFlacFrame> {
  for (const bytes of FRAME_BYTES) {
    const frame = readFlacFrame(file.readAt(offset, bytes), info);
    if (frame !== 'unfinished' || offset + bytes >= file.size) return frame;
  }
  return undefined;
}

/** Interleaved, with the lowest byte first. */
function pack(out: Buffer, channels: readonly Float64Array[], bytes: number, shift: number): void {
  const stride = bytes * channels.length;
  for (const [index, channel] of channels.entries()) {
    for (let i = 0, at = index * bytes; i < channel.length; i++, at += stride) {
      const sample = channel[i] << shift;
      out[at] = sample;
      if (bytes > 1) out[at + 1] = sample >> 8;
      if (bytes > 2) out[at + 2] = sample >> 16;
      if (bytes > 3) out[at + 3] = sample >> 24;
    }
  }
}

const storageOf = ({ bits }: FlacFormat): Storage => ({ kind: 'signed', bytes: Math.ceil(bits / 8), bigEndian: false });

class FlacStream {
  private readonly md5 = createHash('md5');
  private readonly start: number;
  /** The number that the next frame should have, and the size of the block before it. */
  private expected?: number;
  private blockFrames = 0;

  constructor(
    private readonly sound: DecodedSound,
    private readonly info: StreamInfo | undefined,
    private readonly taggedMask: number | undefined,
  ) {
    this.start = sound.frames;
    if (info) sound.setFormat(this.channelling(info.channels), info.sampleRateHz, storageOf(info));
  }

  get begun(): boolean {
    return this.expected !== undefined;
  }

  /** `skipped` is true if bytes that are no frame came before it. */
  take(frame: FlacFrame, skipped: boolean): void {
    const { channels, bits } = frame;
    const storage = storageOf(frame);
    this.sound.setFormat(this.channelling(channels.length), frame.sampleRateHz, storage);
    this.keepTime(frame, skipped);
    // The sum is of the samples as they are, and a stored one fills its bytes from the top.
    const bytes = this.sound.extend(channels[0].length);
    pack(bytes, channels, storage.bytes, 0);
    if (this.info?.md5) this.md5.update(bytes);
    if (bits % 8 !== 0) pack(bytes, channels, storage.bytes, 8 - (bits % 8));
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

  private channelling(channels: number): Channelling {
    return {
      channels,
      channelMask: (channels === this.info?.channels ? this.taggedMask : undefined) ?? MASKS[channels],
    };
  }

  private keepTime(frame: FlacFrame, skipped: boolean): void {
    const { info, sound } = this;
    const frames = frame.channels[0].length;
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

export async function decodeFlac(sound: DecodedSound, whole: Bytes, start: number, taggedMask?: number): Promise<void> {
  const file = windowed(whole);
  const { info, audioOffset } = readFlacHeader(file, start);
  const stream = new FlacStream(sound, info, taggedMask);
  let [at, end] = [audioOffset, audioOffset];
  while (at < file.size) {
    const frame = frameAt(file, at, info);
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
  stream.check(end === file.size ? 'nothing' : frameAt(file, end, info) === 'unfinished' ? 'unfinished' : 'other');
}
