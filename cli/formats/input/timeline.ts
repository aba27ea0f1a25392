// Decoded sound, as pieces that each have their place in time and their own channels. Between them is silence.

import type { Channels } from '../../../dsp-ts/blocks/context.ts';
import { sumOf } from '../../../dsp-ts/offline/sums.ts';
import { about } from '../../errors.ts';
import type { Bytes } from '../byte-file.ts';
import type { ChannelFormat } from '../channel-format.ts';
import type { Samples } from '../wav/contents.ts';
import { type AudioFile, asSource, type Opener, type Part, readSamples } from './audio-file.ts';

export interface Piece extends Samples {
  readonly start: number;
  readonly channelFormat: ChannelFormat;
  /** The stored channel for each of its own, if there are spare ones. */
  readonly picks?: readonly number[];
}

export interface Timeline {
  readonly store: Bytes;
  readonly sampleRateHz: number;
  /** In order, and at least one, which may be empty. */
  readonly pieces: readonly Piece[];
  readonly frames: number;
}

/** So many frames, at this one of the timeline. */
export interface Span {
  readonly start: number;
  readonly frames: number;
}

export const secondsText = (frames: number, sampleRateHz: number): string => `${(frames / sampleRateHz).toFixed(3)} s`;

/** As in "0.064 s in 2 places, the first at 1.250 s". */
export function spansText(spans: readonly Span[], sampleRateHz: number): string {
  const total = secondsText(sumOf(spans.map(({ frames }) => frames)), sampleRateHz);
  const places = spans.length > 1 ? ` in ${spans.length} places, the first` : '';
  return `${total}${places} at ${secondsText(spans[0].start, sampleRateHz)}`;
}

export const sameChannelFormat = (a: ChannelFormat, b: ChannelFormat): boolean =>
  a === b || (a.channels === b.channels && a.channelMask === b.channelMask && `${a.labels}` === `${b.labels}`);

function partsOf(pieces: readonly Piece[]): Part[] {
  return pieces
    .filter(({ channelFormat }, i) => i === 0 || !sameChannelFormat(channelFormat, pieces[i - 1].channelFormat))
    .map(({ channelFormat, start }, i) => ({ ...channelFormat, start: i === 0 ? 0 : start }));
}

function firstEndingAfter(pieces: readonly Piece[], frame: number): number {
  let [low, high] = [0, pieces.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (pieces[middle].start + pieces[middle].frames > frame) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function fileOfTimeline(
  { codec }: Opener,
  description: Pick<AudioFile, 'path' | 'metadata'>,
  { store, sampleRateHz, frames, pieces: all }: Timeline,
): AudioFile {
  const pieces = all.some((piece) => piece.frames > 0) ? all.filter((piece) => piece.frames > 0) : all.slice(0, 1);
  const parts = partsOf(pieces);
  const widest = pieces.reduce((best, piece) =>
    piece.channelFormat.channels > best.channelFormat.channels ? piece : best,
  );

  const readPiece = (piece: Piece, outputs: Channels, start: number): void => {
    const { picks, channelFormat } = piece;
    const spare = new Float32Array(picks ? outputs[0].length : 0);
    const stored = Array.from({ length: piece.channels }, (_, i) => outputs[picks ? picks.indexOf(i) : i] ?? spare);
    readSamples(codec, store.readAt, piece, stored, start);
    // For the commands that take a file of two channels as stereo throughout.
    if (channelFormat.channels === 1) outputs[1]?.set(outputs[0]);
  };

  const read = (channels: Channels, start: number): void => {
    const end = Math.min(frames, start + channels[0].length);
    for (const channel of channels) channel.fill(0);
    for (let i = firstEndingAfter(pieces, start); i < pieces.length && pieces[i].start < end; i++) {
      const piece = pieces[i];
      const [from, to] = [Math.max(start, piece.start), Math.min(end, piece.start + piece.frames)];
      if (to <= from) continue;
      const outputs = channels.map((channel) => channel.subarray(from - start, to - start));
      readPiece(piece, outputs, from - piece.start);
    }
  };

  return asSource({
    ...description,
    ...widest.channelFormat,
    ...(parts.length > 1 && { parts }),
    sampleRateHz,
    frames,
    fine: pieces.some(({ encoding }) => encoding.bytes > 3),
    read: (channels, start) => about(`cannot read ${description.path}`, () => read(channels, start)),
  });
}
