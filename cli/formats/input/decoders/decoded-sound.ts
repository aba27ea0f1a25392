// Takes a decoder's samples, and notes where each piece of them belongs.

import { setImmediate } from 'node:timers/promises';
import type { Channels } from '../../../../dsp-ts/blocks/context.ts';
import { checkSampleRate } from '../../../../dsp-ts/blocks/sanitise.ts';
import type { ByteFile } from '../../byte-file.ts';
import type { ChannelFormat } from '../../channel-format.ts';
import { checkChannels } from '../../limits.ts';
import { ENCODINGS, type SampleCodec } from '../../wav/samples.ts';
import { FLOATS, type Storage } from '../../wav/stored-samples.ts';
import { type Piece, type Span, sameChannelFormat, secondsText, spansText, type Timeline } from '../timeline.ts';

const BUFFER_BYTES = 2 ** 18;

/** A stream whose count leaps further than this has started anew, and has lost nothing. */
const LONGEST_LOSS_SECONDS = 3600;

/** FFmpeg may yet read the file. The message is the cause. */
export class Undecodable extends Error {}

export class DecodedSound {
  /** With the lost ones. */
  frames = 0;
  /** What is wrong with the file, each as the end of a sentence about it. */
  readonly faults: string[] = [];
  private sampleRateHz = 0;
  private readonly losses: Span[] = [];
  private readonly pieces: (Piece & { frames: number })[] = [];
  private buffer = Buffer.alloc(BUFFER_BYTES);
  private buffered = 0;
  private storedAtLastTurn = 0;

  constructor(
    private readonly codec: SampleCodec,
    private readonly store: ByteFile,
  ) {}

  get damaged(): boolean {
    return this.losses.length > 0;
  }

  /** Says what the next samples are. */
  setFormat(channelFormat: ChannelFormat, sampleRateHz: number, encoding: Storage = FLOATS): void {
    const last = this.pieces.at(-1);
    checkChannels(channelFormat.channels);
    if (sampleRateHz !== this.sampleRateHz) this.setRate(sampleRateHz);
    else if (last?.encoding.bytes === encoding.bytes && sameChannelFormat(last.channelFormat, channelFormat)) return;
    this.startPiece(channelFormat, encoding);
  }

  /** Room for so many interleaved frames, to be filled before the next call. */
  extend(frames: number): Buffer {
    const piece = this.pieces[this.pieces.length - 1];
    const bytes = frames * piece.channels * piece.encoding.bytes;
    if (this.buffered + bytes > this.buffer.length) this.flush();
    if (bytes > this.buffer.length) this.buffer = Buffer.alloc(bytes);
    piece.frames += frames;
    this.frames += frames;
    this.buffered += bytes;
    return this.buffer.subarray(this.buffered - bytes, this.buffered);
  }

  addFloats(channels: Channels): void {
    this.codec.interleave(this.extend(channels[0].length), channels, ENCODINGS['32f']);
  }

  /** Notes damage whose time the decoder keeps by itself. */
  noteLoss(frames: number): void {
    this.losses.push({ start: this.frames, frames });
  }

  /** Silence takes the place of frames that are lost. */
  lose(frames: number): void {
    const lost = frames > 0 && frames <= LONGEST_LOSS_SECONDS * this.sampleRateHz ? frames : 0;
    const { channelFormat, encoding } = this.pieces[this.pieces.length - 1];
    this.noteLoss(lost);
    this.frames += lost;
    this.startPiece(channelFormat, encoding);
  }

  /** Yields to the event loop now and then, so that Ctrl-C works. */
  giveTurn(): Promise<void> | undefined {
    if (this.store.size === this.storedAtLastTurn) return undefined;
    this.storedAtLastTurn = this.store.size;
    return setImmediate();
  }

  finish(): Timeline {
    const { sampleRateHz, pieces, frames, losses } = this;
    // A header may leave the rate to frames that never come.
    checkSampleRate(sampleRateHz);
    this.flush();
    if (losses.length > 0) this.faults.unshift(`is damaged: silence stands for ${spansText(losses, sampleRateHz)}`);
    return { store: this.store, sampleRateHz, pieces, frames };
  }

  private setRate(sampleRateHz: number): void {
    if (this.frames > 0) {
      const time = secondsText(this.frames, this.sampleRateHz);
      throw new Undecodable(`its sample rate goes from ${this.sampleRateHz} to ${sampleRateHz} Hz at ${time}`);
    }
    checkSampleRate(sampleRateHz);
    this.sampleRateHz = sampleRateHz;
  }

  private startPiece(channelFormat: ChannelFormat, encoding: Storage): void {
    const dataOffset = this.store.size + this.buffered;
    this.pieces.push({
      start: this.frames,
      frames: 0,
      dataOffset,
      channels: channelFormat.channels,
      channelFormat,
      encoding,
    });
  }

  private flush(): void {
    this.store.append(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }
}
