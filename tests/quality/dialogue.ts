// Where a 5.1 upmix puts dialogue as it is really recorded. docs/measurements.md defines the figures.

import { db, dot, energy, except, foldDown, noise, panned, plus, RATE, scaled } from '../support/signals.ts';
import { convolved, explainedShare, mean, separationDb } from './measures.ts';

const AT_LEAST = (lowest) => [lowest, Infinity];
const AT_MOST = (highest) => [-Infinity, highest];

/** For `film`, in `studio`. */
export const DIALOGUE_TARGETS = {
  gain_db: AT_LEAST(7.5),
  worst_gain_db: AT_LEAST(4.5),
  mono_gain_db: AT_LEAST(6),
  room_gain_db: AT_LEAST(4.5),
  kept_db: AT_LEAST(-1.5),
  mono_kept_db: AT_LEAST(-2.5),
  room_kept_db: AT_LEAST(-2.5),
  behind_db: AT_MOST(-30),
  music_in_centre_db: AT_MOST(-20),
  lift_db: AT_LEAST(6),
  mono_lift_db: AT_LEAST(4),
  left_in_me_db: AT_MOST(-20),
  lone_leak_db: AT_MOST(-40),
  pumping_db: AT_MOST(1.5),
  word_start_db: AT_LEAST(-3),
};

const midOf = ([left, right]) => plus(left, right);
const centred = (voice) => panned(voice, 45);
const over = (pair, music) => pair.map((side, i) => plus(side, music[i], Math.SQRT1_2));

/** At the same energy. */
export function inMono(music) {
  const mid = midOf(music);
  const side = scaled(mid, Math.sqrt(energy(...music) / (2 * energy(mid))));
  return [side, side];
}

/** Centred, with half a second of reverberation 6 dB below it. */
export function inRoom(voice, seed) {
  return centred(voice).map((dry, side) => {
    const tail = noise(0.6 * RATE, 2 * seed + side + 1).map((sample, i) => sample * Math.exp((-13.8 * i) / RATE));
    tail.fill(0, 0, RATE / 100);
    return plus(dry, convolved(dry, tail), 0.5 / Math.sqrt(energy(tail)));
  });
}

const keptDb = (signal, voice) => db((dot(signal, voice) / energy(voice)) ** 2);

export const shareInCentreDb = (speakers) => db(energy(speakers.C) / energy(...except(speakers, 'LFE')));

export function windowsOf(signal, seconds) {
  const frames = Math.round(seconds * RATE);
  const count = Math.floor(signal.length / frames);
  return Array.from({ length: count }, (_, i) => signal.subarray(i * frames, (i + 1) * frames));
}

/** The spread of the voice's level in C, over the half seconds in which it speaks. */
function pumpingDb(centre, voice) {
  const [heard, spoken] = [centre, voice].map((signal) => windowsOf(signal, 0.5));
  const usual = mean(spoken.map((part) => energy(part)));
  const levels = spoken.flatMap((part, i) => (energy(part) > usual / 4 ? [keptDb(heard[i], part)] : []));
  return Math.sqrt(mean(levels.map((level) => (level - mean(levels)) ** 2)));
}

/** The voice's level in C in the first 50 ms after each gap of 100 ms. */
function wordStartDb(centre, voice) {
  const [heard, spoken] = [centre, voice].map((signal) => windowsOf(signal, 0.01));
  const usual = mean(spoken.map((part) => energy(part)));
  const sounds = spoken.map((part) => energy(part) > usual / 10);
  const starts = [...sounds.keys()].filter((i) => i >= 10 && sounds[i] && !sounds.slice(i - 10, i).includes(true));
  const parts = starts.flatMap((start) => [0, 1, 2, 3, 4].map((i) => start + i)).filter((i) => i < spoken.length);
  return db((mean(parts.map((i) => dot(heard[i], spoken[i]))) / mean(parts.map((i) => energy(spoken[i])))) ** 2);
}

function pairFigures(run, [voice, music], seed) {
  const mixes = {
    '': over(centred(voice), music),
    mono_: over(centred(voice), inMono(music)),
    room_: over(inRoom(voice, seed), music),
  };
  const figures = {};
  for (const [name, mix] of Object.entries(mixes)) {
    const speakers = run(mix);
    const before = separationDb(midOf(mix), voice);
    figures[`${name}gain_db`] = separationDb(speakers.C, voice) - before;
    figures[`${name}kept_db`] = keptDb(speakers.C, voice);
    if (name === 'room_') continue;
    figures[`${name}lift_db`] = separationDb(midOf(foldDown(run(mix, { 'dialogue-level': 9 }))), voice) - before;
    if (name === 'mono_') continue;
    figures.behind_db = db(explainedShare([speakers.Ls, speakers.Rs], voice));
    figures.pumping_db = pumpingDb(speakers.C, voice);
    figures.word_start_db = wordStartDb(speakers.C, voice);
  }
  const underVoice = centred(voice).map((side, i) => plus(side, music[i], 0.5));
  // Only what a fixed filter of the voice explains counts, so its garbled remains don't.
  figures.left_in_me_db = db(explainedShare(Object.values(run(underVoice, { 'speech-mute': true })), voice));
  const alone = run(centred(voice));
  figures.lone_leak_db = db(energy(...except(alone, 'C', 'LFE')) / energy(alone.C));
  // The floor keeps one silent C from deciding the mean.
  figures.music_in_centre_db = Math.max(shareInCentreDb(run(music)), -40);
  return figures;
}

/** `run` takes a pair and further settings. Each of `pairs` is a voice and a track, at the same level. */
export function dialogueFigures(run, pairs) {
  const each = pairs.map((pair, i) => pairFigures(run, pair, i));
  const all = (name) => each.map((figures) => figures[name]);
  return {
    ...Object.fromEntries(Object.keys(each[0]).map((name) => [name, mean(all(name))])),
    worst_gain_db: Math.min(...all('gain_db')),
    lone_leak_db: Math.max(...all('lone_leak_db')),
  };
}
