// Speech between loud music, and in short lines over it.

import { STEREO } from '../../dsp-ts/layouts.ts';
import { LoudnessMeter } from '../../dsp-ts/offline/report/loudness-meter.ts';
import { cut, energy, joined, plus, RATE, scaled } from '../support/signals.ts';
import { nativeKernels } from '../support/upmix.ts';

export const SPEECH_LUFS = -30;

export function metered(channels, layout = STEREO, findsDialogue = true) {
  const meter = new LoudnessMeter(nativeKernels, RATE, layout, findsDialogue);
  meter.take(channels);
  meter.finish();
  return meter;
}

export function atLoudness(pair, lufs) {
  const gain = 10 ** ((lufs - metered(pair, STEREO, false).integrated) / 20);
  return pair.map((side) => scaled(side, gain));
}

/** A third of it is the voice, with no pause before or after. */
export function betweenMusic(voice, music, louderLu) {
  const [spoken, played] = [atLoudness([voice, voice], SPEECH_LUFS), atLoudness(music, SPEECH_LUFS + louderLu)];
  return played.map((side, i) => joined([side, spoken[i], side]));
}

const LINE_EVERY_SECONDS = 3;

/** Each line is the loudest stretch of its three seconds of the voice, and has twice the music's power. */
export function inShortLines(voice, music, seconds) {
  const [period, length] = [LINE_EVERY_SECONDS * RATE, Math.round(seconds * RATE)];
  const gain = Math.sqrt((energy(...music) / music[0].length) * length);
  const lines = new Float32Array(voice.length);
  const starts = [];
  for (let start = 0; start + period <= voice.length; start += period) {
    const choices = Array.from({ length: 20 }, (_, i) => voice.subarray(start + (i * RATE) / 10).subarray(0, length));
    const line = choices.reduce((best, each) => (energy(each) > energy(best) ? each : best));
    starts.push(start + RATE);
    lines.set(scaled(line, gain / Math.sqrt(energy(line))), start + RATE);
  }
  const mix = music.map((side) => plus(side, lines));
  const alone = mix.map((side) => joined(starts.map((start) => cut([side], start, start + length)[0])));
  return { mix, share: seconds / LINE_EVERY_SECONDS, lufs: metered(alone, STEREO, false).integrated };
}
