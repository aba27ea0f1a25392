// A dry guitar that no model was trained on.

import { energy, noise, RATE, scaled } from '../support/signals.ts';

const CHORD_SEMITONES = [0, 7, 12, 16];

/** Chords of Karplus and Strong's plucked strings, at the level of the material. Each seed has its own pace and notes. */
export function strummed(frames, seed) {
  const signal = new Float32Array(frames);
  const beatFrames = Math.round((0.3 + 0.07 * seed) * RATE);
  for (let start = 0, beat = 0; start < frames; start += beatFrames, beat++) {
    for (const semitones of CHORD_SEMITONES) {
      const hz = 110 * 2 ** ((semitones + ((5 * beat + 2 * seed) % 12)) / 12);
      const string = noise(Math.round(RATE / hz), 1000 * seed + 20 * beat + semitones + 1);
      for (let i = 0; i < beatFrames && start + i < frames; i++) {
        const [here, next] = [i % string.length, (i + 1) % string.length];
        signal[start + i] += string[here];
        string[here] = 0.497 * (string[here] + string[next]);
      }
    }
  }
  return scaled(signal, 0.05 * Math.sqrt(frames / energy(signal)));
}
