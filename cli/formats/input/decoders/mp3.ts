// An MP3 or MP2 file. Silent frames take the place of lost ones, so that the decoder's own count stays right.

import { sumOf } from '../../../../dsp-ts/offline/sums.ts';
import type { Bytes } from '../../byte-file.ts';
import { type DecodedSound, Undecodable } from './decoded-sound.ts';
import { LibraryDecoder } from './library-decoder.ts';
import { firstFrameOffset, MPEG_HEADER_BYTES, type MpegFrame, type Run, runsOf, statedCount } from './mpeg-frames.ts';
import { windowed } from './window.ts';

const PIECE_BYTES = 2 ** 14;
const NO_CRC_BIT = 1;

/** The frame with the count, and the most delay and padding that it can state. */
const MOST_TRIMMED_SAMPLES = 1152 + 2 * 4096;

/** If more than this many are missing besides the ruined ones, the file's end was cut off too. */
const MOST_CUT_OUT = 100;

function silentFrame({ readAt }: Bytes, { offset, bytes }: MpegFrame): Buffer {
  const frame = Buffer.alloc(bytes);
  readAt(offset, MPEG_HEADER_BYTES).copy(frame);
  frame[1] |= NO_CRC_BIT;
  return frame;
}

/** How many frames are lost before each run: by the bytes in their place, or those `missing` from the stated count. */
function lossesOf(runs: readonly Run[], missing: number | undefined): number[] {
  const skipped = runs.map((run) => run.skipped);
  const meanBytes = sumOf(runs.map(({ first, end }) => end - first.offset)) / sumOf(runs.map(({ count }) => count));
  const believed = missing !== undefined && missing >= 0 && missing <= (2 * sumOf(skipped)) / meanBytes + MOST_CUT_OUT;
  const framesPerByte = believed ? missing / Math.max(1, sumOf(skipped)) : 1 / meanBytes;
  let owed = 0;
  return skipped.map((bytes) => {
    owed += bytes * framesPerByte;
    const lost = bytes > 0 ? Math.round(owed) : 0;
    owed -= lost;
    return lost;
  });
}

export async function decodeMp3(sound: DecodedSound, whole: Bytes): Promise<void> {
  const file = windowed(whole);
  const { runs, unfinished } = runsOf(file, firstFrameOffset(file));
  if (runs.length === 0) throw new Undecodable('it has no whole MP3 frame');
  const stated = statedCount(file, runs[0].first);
  const found = sumOf(runs.map(({ count }) => count)) - (stated === undefined ? 0 : 1);
  const losses = lossesOf(runs, stated === undefined || unfinished ? undefined : stated - found);

  const decoder = await LibraryDecoder.create('MP3');
  for (const [i, { first, end, skipped }] of runs.entries()) {
    const feed = async (bytes: Uint8Array): Promise<void> => {
      // The decoder doubles a mono channel.
      const channels = (await decoder.decode(bytes)).slice(0, first.channels);
      if (channels.length > 0) sound.addFloats(channels);
      await sound.giveTurn();
    };
    sound.setFormat({ channels: first.channels, channelMask: 0 }, first.sampleRateHz);
    if (skipped > 0) sound.noteLoss(losses[i] * first.samples);
    for (let count = 0; count < losses[i]; count++) await feed(silentFrame(file, first));
    for (let at = first.offset; at < end; at += PIECE_BYTES)
      await feed(file.readAt(at, Math.min(PIECE_BYTES, end - at)));
  }
  decoder.free();

  const held = found + sumOf(losses);
  // Some encoders count the frame that holds the count.
  const short = stated !== undefined && held < stated - 1;
  const least = sumOf(runs.map(({ first, count }) => first.samples * count)) - MOST_TRIMMED_SAMPLES;
  if (sound.frames < least || (sound.frames === 0 && (short || unfinished))) {
    throw new Undecodable(`its MP3 frames give only ${sound.frames} frames of sound`);
  }
  if (short) sound.faults.push(`is cut short or damaged: it holds ${held} of the ${stated} MP3 frames that it states`);
  else if (unfinished && stated === undefined) sound.faults.push(`is cut short: it ends after ${sound.frames} frames`);
  if (decoder.complained) sound.faults.push('is damaged: some of its MP3 frames could not be decoded');
}
