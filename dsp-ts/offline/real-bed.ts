// Tells a real surround mix from stereo that only lies in a wider track.

import { type Channels, createChannels } from '../blocks/context.ts';
import { SOUNDING } from '../detection/rules.ts';
import { CHUNK_FRAMES, type Recording } from './recording.ts';

/** A real mix has moments in L and R alone, under its logos for one. They take less than this share of its time. */
const MOST_STEREO_SHARE = 0.25;

/** A lossy codec leaves noise in empty channels, but more than 50 dB under what sounds. */
const NOISE_SHARE = 0.003;

const EXCERPTS = 32;

const peakIn = (channels: Channels): number =>
  Math.max(...channels.map((channel) => channel.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0)));

export function excerptsOf(recording: Recording): Channels[] {
  return Array.from({ length: EXCERPTS }, (_, i) => {
    const excerpt = createChannels(recording.channels, Math.min(CHUNK_FRAMES, recording.frames));
    recording.read(excerpt, Math.floor((i * recording.frames) / EXCERPTS));
    return excerpt;
  });
}

/** `excerpts` come from all through it, and start with L and R. */
export function isRealBed(excerpts: readonly Channels[]): boolean {
  const peaks = excerpts.map((excerpt) => [excerpt.slice(0, 2), excerpt.slice(2)].map(peakIn));
  const sounding = peaks.filter((pair) => Math.max(...pair) > SOUNDING);
  const stereo = sounding.filter(([fronts, others]) => others <= Math.max(SOUNDING, NOISE_SHARE * fronts));
  return stereo.length < MOST_STEREO_SHARE * sounding.length;
}
