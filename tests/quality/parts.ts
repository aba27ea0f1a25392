// Follows each part of a mix to the speakers of 5.1. docs/measurements.md defines the figures.

import { correlation, db, energy, except, joined, noise, panned, plus, RATE, scaled } from '../support/signals.ts';
import { windowsOf } from './dialogue.ts';
import { bandPassed, convolved, mean, steadinessDb } from './measures.ts';

const SPEECH_BAND_HZ = [300, 4000];
const BED_GAIN = 10 ** (-18 / 20);

/** These tracks of a band stand in the middle. The others take these pans in turn, the loudest first. */
const MIDDLE = /kick|snare|bass|vox|vocal/;
const PANS_DEGREES = [90, 0, 67.5, 22.5, 78.75, 11.25];

const mixed = (a, b, gain = 1) => a.map((side, i) => plus(side, b[i], gain));
const atGain = (pair, gain) => pair.map((side) => scaled(side, gain));
const atLevel = (pair) => atGain(pair, 0.05 * Math.sqrt((pair.length * pair[0].length) / energy(...pair)));
const surrounds = ({ Ls, Rs }) => [Ls, Rs];
const fronts = ({ L, R }) => [L, R];

/**
 * What the speakers play of each of two parts. The mix is upmixed with the second part as it is and inverted, and the
 * results are added and subtracted (Hagerman and Olofsson, 2004).
 */
export function partsOf(run, first, second) {
  const [upright, inverted] = [1, -1].map((sign) => run(mixed(first, second, sign)));
  const half = (sign) =>
    Object.keys(upright).map((name) => [name, scaled(plus(upright[name], inverted[name], sign), 0.5)]);
  return [1, -1].map((sign) => Object.fromEntries(half(sign)));
}

function shareDb(speakers, names, leastDb) {
  return Math.max(db(energy(...names.map((name) => speakers[name])) / energy(...except(speakers, 'LFE'))), leastDb);
}

function percentile(values, percent) {
  return values.toSorted((a, b) => a - b)[Math.round((percent / 100) * (values.length - 1))];
}

function powersOf(signals, seconds) {
  const windows = signals.map((signal) => windowsOf(signal, seconds));
  return windows[0].map((_, i) => energy(...windows.map((each) => each[i])) + 1e-20);
}

/** A filter for lists of windows, which keeps those in which the part sounds. */
function whileSounding(part, seconds) {
  const powers = powersOf(part, seconds);
  const least = percentile(powers, 90) / 30;
  return (_, i) => powers[i] > least;
}

/** Steady noise without a direction, which falls by 6 dB per octave above 800 Hz. */
export function rainBed(frames, seed) {
  const sides = [1, 2].map((side) => noise(frames, 100 + 2 * seed + side));
  for (const side of sides) for (let i = 1; i < frames; i++) side[i] += 0.9 * side[i - 1];
  return atLevel(sides);
}

/**
 * `voice` is a pair, and plays 15 dB over the bed if the two come at the level of the material. A dip and a rise are the
 * 10th and 90th percentiles of the bed's level under the voice, against its level alone.
 */
export function talkFigures(run, voice, loudBed) {
  const bed = atGain(loudBed, BED_GAIN);
  const [ofVoice, ofBed] = partsOf(run, voice, bed);
  const alone = run(bed);
  const speaks = whileSounding(voice, 0.1);
  const heard = (pairOf) =>
    [ofBed, alone].map((each) => pairOf(each).map((side) => bandPassed(side, ...SPEECH_BAND_HZ)));
  const changesDb = (pairs) => {
    const [under, without] = pairs.map((pair) => powersOf(pair, 0.1));
    return under.map((power, i) => db(power / without[i])).filter(speaks);
  };
  const correlationOf = (pair) => correlation(...pair.map((side) => joined(windowsOf(side, 0.1).filter(speaks))));
  const behind = heard(surrounds);
  const [behindDb, inFrontDb] = [behind, heard(fronts)].map(changesDb);
  return {
    bed_dip_db: percentile(behindDb, 10),
    bed_rise_db: percentile(behindDb, 90),
    bed_correlation_change: correlationOf(behind[0]) - correlationOf(behind[1]),
    front_dip_db: percentile(inFrontDb, 10),
    front_rise_db: percentile(inFrontDb, 90),
    voice_behind_db: shareDb(ofVoice, ['Ls', 'Rs'], -60),
    voice_in_lfe_db: shareDb(ofVoice, ['LFE'], -80),
  };
}

export function songFigures(run, vocal, backing) {
  const [ofVocal, ofBacking] = partsOf(run, vocal, backing);
  const [inCentre, inAll] = [[ofVocal.C], except(ofVocal, 'LFE')].map((signals) => powersOf(signals, 0.25));
  const shares = inCentre.map((power, i) => power / inAll[i]).filter(whileSounding(vocal, 0.25));
  const usual = mean(shares);
  return {
    vocal_wander: Math.sqrt(mean(shares.map((share) => (share - usual) ** 2))),
    vocal_behind_db: shareDb(ofVocal, ['Ls', 'Rs'], -40),
    backing_behind_db: shareDb(ofBacking, ['Ls', 'Rs'], -40),
    backing_in_centre_db: shareDb(ofBacking, ['C'], -40),
  };
}

/** Reverberation 10 dB under the level of the material, which starts after 20 ms. */
function roomOf(dry, seed) {
  const decayFrames = Math.round((0.8 + 1.2 * ((0.3 + 0.618 * seed) % 1)) * RATE);
  const send = bandPassed(plus(...dry), 200, 8000, 2);
  const tails = [1, 2].map((side) =>
    noise(decayFrames, 200 + 2 * seed + side).map((sample, i) => sample * 1e-3 ** (i / decayFrames)),
  );
  return atGain(atLevel(tails.map((tail) => convolved(send, tail.fill(0, 0, RATE / 50)))), 10 ** (-10 / 20));
}

/** `tracks` holds a band's dry mono tracks by name. */
export function bandFigures(run, tracks, seed) {
  const loudestFirst = Object.entries(tracks).toSorted(([, a], [, b]) => energy(b) - energy(a));
  const [middle, sides] = [true, false].map((wanted) =>
    loudestFirst.filter(([name]) => MIDDLE.test(name) === wanted).map(([, track]) => track),
  );
  if (sides.length < 2) throw new Error(`a band needs two tracks whose names don't match ${MIDDLE}`);
  const placed = [
    ...middle.map((track) => panned(track, 45)),
    ...sides.map((track, i) => panned(track, PANS_DEGREES[i % PANS_DEGREES.length])),
  ];
  const dry = atLevel(placed.reduce((sum, pair) => mixed(sum, pair)));
  const room = roomOf(dry, seed);
  const [ofDry, ofRoom] = partsOf(run, dry, room);
  const behindDb = (speakers, leastDb) => shareDb(speakers, ['Ls', 'Rs'], leastDb);
  return {
    room_over_dry_db: behindDb(ofRoom, -Infinity) - behindDb(ofDry, -40),
    room_steady_db: steadinessDb(surrounds(ofRoom), room),
    pair_behind_db: behindDb(run(sides.slice(0, 2).flatMap((track) => atLevel([track]))), -20),
  };
}

export function meanFigures(each) {
  return Object.fromEntries(Object.keys(each[0]).map((name) => [name, mean(each.map((figures) => figures[name]))]));
}
