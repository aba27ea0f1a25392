// Tells an LFE from a full-range channel, by how little lies above the bass.

import { createChannels } from '../blocks/context.ts';
import { CHUNK_FRAMES, isSilent, type Recording } from './recording.ts';

/** Four first-order high-passes here leave −34 dB of 120 Hz, where an LFE ends, and −7 dB of 440 Hz. */
const CORNER_HZ = 300;
const POLES = 4;

/** −17 dB. Noise through a gentle low-pass at 120 Hz has −20. */
const MOST_TREBLE_SHARE = 0.02;

/** Bass-heavy music is so on both sides. */
const LEAST_CONTRAST = 10;

const SAMPLED_PLACES = 128;

/** For each channel, the share of its energy above the bass, in places all through the recording. NaN for silence. */
export function trebleShares(recording: Recording): number[] {
  const { frames, sampleRateHz, channels } = recording;
  const chunk = createChannels(channels, Math.min(frames, CHUNK_FRAMES));
  const keep = Math.exp((-2 * Math.PI * CORNER_HZ) / sampleRateHz);
  const [all, treble] = [new Float64Array(channels), new Float64Array(channels)];
  let heard = 0;
  for (let start = 0; start < frames; start += Math.max(CHUNK_FRAMES, Math.ceil(frames / SAMPLED_PLACES))) {
    recording.read(chunk, start);
    const count = Math.min(CHUNK_FRAMES, frames - start);
    for (const [channel, samples] of chunk.entries()) {
      const lows = new Float64Array(POLES).fill(samples[0], 0, 1);
      for (let i = 0; i < count; i++) {
        let high = samples[i];
        for (let pole = 0; pole < POLES; pole++) {
          lows[pole] = high + keep * (lows[pole] - high);
          high -= lows[pole];
        }
        all[channel] += samples[i] ** 2;
        treble[channel] += high ** 2;
      }
    }
    heard += count;
  }
  return [...all].map((energy, i) =>
    isSilent(energy, { ...recording, frames: heard }) ? Number.NaN : treble[i] / energy,
  );
}

/** Of a channel with this share. If it has a `twin` on the other side, that must be unlike it. */
export function isBassOnly(share: number, twin = Number.NaN): boolean {
  return share < MOST_TREBLE_SHARE && !(twin <= LEAST_CONTRAST * share);
}
