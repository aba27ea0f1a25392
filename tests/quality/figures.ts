// The quality figures of any upmixer. docs/measurements.md defines them.

import {
  db,
  energy,
  except,
  foldDown,
  joined,
  noise,
  padded,
  plus,
  RATE,
  scaled,
  silence,
} from '../support/signals.ts';
import { explainedShare, flicker, lagFrames, loudnessDb, mean, separationDb } from './measures.ts';

/** The lowest and the highest value that each figure may have, on the scored tracks. */
export const TARGETS = {
  downmix_null_db: [-Infinity, -120],
  loudness_change_lu: [-1, 1],
  centre_leak_db: [-Infinity, -60],
  side_leak_db: [-Infinity, -60],
  dialogue_gain_db: [6, Infinity],
  dialogue_behind_db: [-Infinity, -24],
  envelopment_db: [-10, -5],
  flicker: [0, 1.05],
  lag_frames: [0, 0],
  frames_changed: [0, 0],
};

/** On other music and voices. */
export const GENERAL_TARGETS = { ...TARGETS, loudness_change_lu: [-2, 2], dialogue_gain_db: [3, Infinity] };

export const behind = (speakers) => except(speakers, 'L', 'R', 'C', 'LFE');
const leakDb = (speakers, home) => db(energy(...except(speakers, home, 'LFE')) / energy(speakers[home]));

/** Both channels end to end, without their first and last half second. */
function middle(channels) {
  return joined(channels.map((channel) => channel.subarray(RATE / 2, -RATE / 2)));
}

function scoreTrack(upmix, [left, right], centredVoice) {
  const alone = upmix([left, right]);
  const mix = [left, right].map((channel) => plus(scaled(channel, Math.SQRT1_2), centredVoice));
  const mixed = upmix(mix);
  return {
    nullDb: -separationDb(middle(foldDown(alone)), middle([left, right])),
    louderDb: loudnessDb(alone) - loudnessDb({ L: left, R: right }),
    aroundDb: db(energy(...behind(alone)) / energy(...except(alone, 'LFE'))),
    gainDb: separationDb(mixed.C, centredVoice) - separationDb(plus(...mix), centredVoice),
    // The voice has twice the energy of what each side holds.
    behindDb: db(explainedShare(behind(mixed), centredVoice) / 2),
  };
}

/** Finds an upmixer's lag, and gives the upmixer without it. `changes` collects how the length of each output differs. */
export function aligned(run) {
  const hiss = [1, 2].map((seed) => noise(3 * RATE, seed, 0.05));
  const lag = lagFrames(foldDown(run(hiss))[0], hiss[0]);
  const changes = [];
  const upmix = (input) => {
    const frames = input[0].length;
    const speakers = Object.entries(run(input)).map(([name, signal]) => {
      changes.push(Math.abs(signal.length - frames));
      return [name, padded([signal.subarray(Math.max(0, lag))], 0, frames)[0].slice(0, frames)];
    });
    return Object.fromEntries(speakers);
  };
  return { upmix, lag, changes };
}

/** The figures that depend on the music. `upmix` must have no lag. */
export function musicFigures(upmix, voice, tracks) {
  const scores = tracks.map((track) => scoreTrack(upmix, track, scaled(voice, Math.SQRT1_2)));
  const all = (figure) => scores.map((score) => score[figure]);
  return {
    downmix_null_db: Math.max(...all('nullDb')),
    loudness_change_lu: all('louderDb').sort((a, b) => Math.abs(b) - Math.abs(a))[0],
    dialogue_gain_db: mean(all('gainDb')),
    dialogue_behind_db: mean(all('behindDb')),
    envelopment_db: mean(all('aroundDb')),
  };
}

/** `run` takes two channels, and gives each speaker's signal by name. */
export function qualityFigures(run, voice, tracks) {
  const frames = voice.length;
  const hiss = [1, 2].map((seed) => noise(frames, seed, 0.05));
  const { upmix, lag, changes } = aligned(run);
  const centredVoice = scaled(voice, Math.SQRT1_2);
  return {
    ...musicFigures(upmix, voice, tracks),
    centre_leak_db: leakDb(upmix([centredVoice, centredVoice]), 'C'),
    side_leak_db: leakDb(upmix([voice, silence(frames)]), 'L'),
    flicker: Math.max(...except(upmix(hiss), 'C', 'LFE').map((signal) => flicker(signal))),
    lag_frames: lag,
    frames_changed: Math.max(...changes),
  };
}
