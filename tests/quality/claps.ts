// Dry claps, as two spaced microphones hear them.

import { energy, noise, RATE, silence } from '../support/signals.ts';

/** Bursts of noise whose amplitude falls to 1/e in `decayMs`, the first after one gap. R hears them `lateMs` later. */
export function claps(frames, { gapMs = 370, decayMs = 8, lateMs = 0.6, level = 0.3, seed = 5 } = {}) {
  const [gap, late] = [gapMs, lateMs].map((ms) => Math.round((ms * RATE) / 1000));
  const left = noise(frames, seed, level).map((sample, i) =>
    i < gap ? 0 : sample * Math.exp((-1000 * (i % gap)) / (decayMs * RATE)),
  );
  const right = silence(frames);
  right.set(left.subarray(0, frames - late), late);
  return [left, right];
}

export const outerSpeakers = (speakers) =>
  Object.entries(speakers)
    .filter(([name]) => !['L', 'R', 'C', 'LFE'].includes(name))
    .map(([, signal]) => signal);

/** The share of the energy that plays around and above. */
export function outerShare(speakers) {
  const outer = energy(...outerSpeakers(speakers));
  return outer / (outer + energy(speakers.L, speakers.R, speakers.C));
}
