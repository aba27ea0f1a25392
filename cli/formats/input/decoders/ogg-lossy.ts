// One Vorbis or Opus stream. Each page states the frame that it ends at, which places its samples.

import { gainFromDb } from '../../../../dsp-ts/blocks/units.ts';
import { lengthFaults } from '../audio-file.ts';
import { type DecodedSound, Undecodable } from './decoded-sound.ts';
import { LibraryDecoder } from './library-decoder.ts';
import { bytesOfPage, type Page, packetsEndingIn, withoutRemnant } from './ogg-pages.ts';

export interface LossyHeader {
  readonly codec: 'Vorbis' | 'Opus';
  readonly channels: number;
  readonly sampleRateHz: number;
  readonly headerPackets: number;
  /** The encoder's delay, which the pages count and the decoder drops. */
  readonly preSkip: number;
  /** Opus keeps a part of its level in the header (RFC 7845, section 5.1). The library leaves it out. */
  readonly gain: number;
}

/** What three channels and more mean. */
const LABELS = [
  'L C R',
  'L R Ls Rs',
  'L C R Ls Rs',
  'L C R Ls Rs LFE',
  'L C R Ls Rs Cs LFE',
  'L C R Ls Rs Lrs Rrs LFE',
];

/** Some encoders are out by up to a block, in the middle of a stream. */
const SLACK_FRAMES = 4096;

/** Undefined for another codec, and for Opus whose channels are no speakers. */
export function lossyHeaderOf(packet: Buffer): LossyHeader | undefined {
  const name = packet.length < 19 ? '' : packet.toString('latin1', 0, 8);
  if (name.startsWith('\x01vorbis')) {
    const [channels, sampleRateHz] = [packet[11], packet.readUInt32LE(12)];
    return { codec: 'Vorbis', channels, sampleRateHz, headerPackets: 3, preSkip: 0, gain: 1 };
  }
  if (name !== 'OpusHead' || packet[18] > 1) return undefined;
  const [preSkip, gain] = [packet.readUInt16LE(10), gainFromDb(packet.readInt16LE(16) / 256)];
  return { codec: 'Opus', channels: packet[9], sampleRateHz: 48000, headerPackets: 2, preSkip, gain };
}

export class LossyStream {
  private readonly headerPages: Page[] = [];
  private readonly start: number;
  private packets = 0;
  private decoder?: LibraryDecoder;
  /** The position of the stream's first frame. A recording of a broadcast may start anywhere. */
  private origin?: number;
  private statedFrames = 0;
  private broken = false;

  constructor(
    private readonly sound: DecodedSound,
    private readonly header: LossyHeader,
  ) {
    const { channels, sampleRateHz } = header;
    sound.setFormat({ channels, channelMask: 0, labels: LABELS[channels - 3]?.split(' ') }, sampleRateHz);
    this.start = sound.frames;
  }

  async take(whole: Page, afterLoss: boolean): Promise<void> {
    if (this.packets < this.header.headerPackets) return this.takeHeader(whole, afterLoss);
    if (afterLoss) this.freeDecoder();
    this.broken ||= afterLoss;
    const page = this.broken && !this.decoder ? withoutRemnant(whole) : whole;
    if (page.table.length === 0) return;
    this.decoder ??= await this.createDecoder();
    const channels = await this.decoder.decode(bytesOfPage(page));
    if (channels.length === 0) return this.noteEnd(page);
    if (channels.length !== this.header.channels) throw new Undecodable('its channels are not those of its header');
    this.place(page, channels);
    await this.sound.giveTurn();
  }

  async finish(): Promise<void> {
    const { sound, header, statedFrames } = this;
    if (this.packets < header.headerPackets) throw new Undecodable(`its ${header.codec} header is cut short`);
    this.freeDecoder();
    if (this.broken) sound.lose(0);
    const frames = sound.frames - this.start;
    if (frames === 0 && statedFrames > 0) throw new Undecodable(`none of its ${statedFrames} frames can be decoded`);
    sound.faults.push(...lengthFaults(frames, Math.max(frames, statedFrames)));
  }

  /** A page may give no samples, and still count some. */
  private noteEnd({ position }: Page): void {
    if (position >= 0) this.statedFrames = position - this.header.preSkip - (this.origin ?? 0);
  }

  private async takeHeader(page: Page, afterLoss: boolean): Promise<void> {
    if (afterLoss) throw new Undecodable(`its ${this.header.codec} header is damaged`);
    this.headerPages.push(page);
    this.packets += packetsEndingIn(page);
    // Against the rules, some files start their sound on this page.
    if (this.packets > this.header.headerPackets) await this.take(this.headerPages.pop() as Page, false);
  }

  private async createDecoder(): Promise<LibraryDecoder> {
    const decoder = await LibraryDecoder.create(this.header.codec);
    for (const page of this.headerPages) await decoder.decode(bytesOfPage(page));
    return decoder;
  }

  private freeDecoder(): void {
    if (this.decoder?.complained) this.sound.faults.push('is damaged: some of its packets could not be decoded');
    this.decoder?.free();
    this.decoder = undefined;
  }

  private place({ position, last }: Page, channels: readonly Float32Array[]): void {
    const { sound, header } = this;
    const [end, count] = [position - header.preSkip, channels[0].length];
    // A first page with more frames than it counts drops its first ones, and a last page its last.
    this.origin ??= this.broken ? 0 : Math.max(0, end - count);
    this.statedFrames = end - this.origin;
    const done = sound.frames - this.start;
    const lost = this.statedFrames - count - done;
    if (this.broken || lost > SLACK_FRAMES) sound.lose(lost);
    this.broken = false;
    const surplus = Math.max(0, Math.min(count, -lost));
    const [from, to] = last ? [0, count - surplus] : [done === 0 && end > 0 ? surplus : 0, count];
    const kept = channels.map((channel) => channel.subarray(from, to));
    sound.addFloats(header.gain === 1 ? kept : kept.map((channel) => channel.map((sample) => sample * header.gain)));
  }
}
