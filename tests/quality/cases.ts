// Signals on which upmixers are known to go wrong, and a figure for each. docs/measurements.md has the results.

import { radiansFrom } from '../../dsp-ts/blocks/units.ts';
import { db, energy, except, minus, noise, panned, plus, RATE, silence, sine, tone } from '../support/signals.ts';
import { aligned, behind } from './figures.ts';
import { bestFit, explainedShare } from './measures.ts';

/** The lowest and the highest value that each figure may have. */
export const CASE_TARGETS = {
  sweep_step_deg: [0, 3],
  sweep_reversal_deg: [0, 0.1],
  sweep_dip_db: [-3, 0],
  sweep_behind_db: [-Infinity, -40],
  off_centre_behind_db: [-Infinity, -24],
  off_centre_echo_db: [-Infinity, -40],
  noisy_side_leak_db: [-Infinity, -30],
  tone_sidebands_db: [-Infinity, -50],
  chord_sidebands_db: [-Infinity, -36],
  pre_echo_db: [-Infinity, -40],
};

const heard = (speakers) => except(speakers, 'LFE');

/**
 * Noise crosses the 90° of a pan pot at 10° a second. Its place is the direction of the front speakers' energy. The
 * figures are its largest step, its largest step back, the fronts' lowest level, and the energy behind.
 */
function sweep(upmix) {
  const stepFrames = RATE / 10;
  const source = noise(90 * stepFrames);
  const speakers = upmix([Math.cos, Math.sin].map((law) => source.map((x, i) => x * law(radiansFrom(i / stepFrames)))));
  const steps = Array.from({ length: 90 }, (_, step) => {
    const [L, C, R, input] = [speakers.L, speakers.C, speakers.R, source].map((signal) =>
      energy(signal.subarray(step * stepFrames, (step + 1) * stepFrames)),
    );
    const place =
      Math.atan2((R - L) * Math.sin(radiansFrom(30)), (R + L) * Math.cos(radiansFrom(30)) + C) / radiansFrom(1);
    return { place, levelDb: db((L + C + R) / input) };
  });
  const moves = steps.slice(1).map(({ place }, i) => place - steps[i].place);
  return {
    sweep_step_deg: Math.max(...moves),
    sweep_reversal_deg: Math.max(0, -Math.min(...moves)),
    sweep_dip_db: Math.min(...steps.map(({ levelDb }) => levelDb)),
    sweep_behind_db: db(energy(...behind(speakers)) / energy(source)),
  };
}

/**
 * A voice over music is 5° (1.5 dB) or 10° (3 dB) to one side, and the worse counts. The echo is all that is not an
 * undelayed copy of the voice alone.
 */
function offCentre(upmix, voice, track) {
  const places = [40, 35].map((degrees) => panned(voice, degrees));
  const leaks = places.map((sides) => {
    const mixed = upmix(sides.map((side, i) => plus(side, track[i], Math.SQRT1_2)));
    return db(explainedShare(behind(mixed), voice));
  });
  const echoes = places.map((sides) => {
    const rests = heard(upmix(sides)).map((signal) => minus(signal, bestFit(signal, voice)));
    return db(energy(...rests) / energy(voice));
  });
  return { off_centre_behind_db: Math.max(...leaks), off_centre_echo_db: Math.max(...echoes) };
}

/** A voice is on L, and noise 20 or 40 dB lower on R. The leak is the voice's energy outside L. */
function noisySideLeakDb(upmix, voice) {
  const level = Math.sqrt(energy(voice) / voice.length);
  const leaks = [0.1, 0.01].map((share) => {
    const speakers = upmix([voice, noise(voice.length, 1, share * level)]);
    return db(explainedShare(except(speakers, 'L', 'LFE'), voice));
  });
  return Math.max(...leaks);
}

/**
 * The energy at other frequencies in the worst speaker, against the input's. Each note is [Hz, left gain, right gain].
 * Over one second, whole numbers of hertz are independent of each other.
 */
function sidebandsDb(upmix, notes) {
  const input = [1, 2].map((side) =>
    notes.reduce((sum, note) => plus(sum, sine(2 * RATE, note[0]), note[side]), silence(2 * RATE)),
  );
  const steady = (signal) => signal.subarray(RATE / 2, -RATE / 2);
  const rests = heard(upmix(input)).map((signal) => {
    const wanted = notes.reduce((sum, [hz]) => sum + (RATE / 2) * tone(steady(signal), hz).amplitude ** 2, 0);
    return energy(steady(signal)) - wanted;
  });
  return db(Math.max(...rests) / energy(...input.map(steady)));
}

const TONES_HZ = [50, 110, 220, 440, 1000, 3000];

/** Major triads, whose notes are hard left, centred, and hard right or out of phase. */
const CHORDS = [220, 330, 440, 880].flatMap((rootHz) =>
  [0, -1].map((left) => [
    [rootHz, 1, 0],
    [Math.round(1.26 * rootHz), 1, 1],
    [Math.round(1.498 * rootHz), left, 1],
  ]),
);

/**
 * The energy around and above from 100 to 5 ms before a click, against the click's; the last 5 ms count as masked. The
 * clicks are out of phase, or 1 ms apart as between spaced microphones. No two fall alike in a frame.
 */
function preEchoDb(upmix) {
  const times = Array.from({ length: 16 }, (_, i) => (i + 1) * (12 * 1024 + 64));
  const clicks = (gain, lateFrames) => {
    const signal = silence(times.at(-1) + RATE / 4);
    for (const time of times) signal[time + lateFrames] = gain;
    return signal;
  };
  const levels = [clicks(-1, 0), clicks(1, RATE / 1000)].map((right) => {
    const around = behind(upmix([clicks(1, 0), right]));
    const early = times.flatMap((time) => around.map((signal) => signal.subarray(time - RATE / 10, time - RATE / 200)));
    return db(energy(...early) / (2 * times.length));
  });
  return Math.max(...levels);
}

/** `run` takes two channels, and gives each speaker's signal by name. */
export function caseFigures(run, voice, track) {
  const { upmix } = aligned(run);
  return {
    ...sweep(upmix),
    ...offCentre(upmix, voice, track),
    noisy_side_leak_db: noisySideLeakDb(upmix, voice),
    tone_sidebands_db: Math.max(...TONES_HZ.map((hz) => sidebandsDb(upmix, [[hz, 1, -1]]))),
    chord_sidebands_db: Math.max(...CHORDS.map((notes) => sidebandsDb(upmix, notes))),
    pre_echo_db: preEchoDb(upmix),
  };
}
