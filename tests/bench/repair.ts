// The repair as a plugin plays it: what it mends, what it changes that was healthy, and what skew does without it.

import { MUSIC_PACKAGES } from '../../bundle/debian.ts';
import { music, otherTracks } from '../quality/material.ts';
import { explainedShare, mean } from '../quality/measures.ts';
import { late, sharesDb, withFaults } from '../support/faults.ts';
import { cut, db, differenceDb, minus, plus, RATE } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';
import { unheardPairs } from './dialogue.ts';

const TRACKS_PER_PACKAGE = 12;
const SETTLED_FRAMES = 2 * RATE;

/** Each of the faults puts more of the voice than this in L − R. */
const MENDED_DB = -22;

const FAULTS = {
  'R 250 µs late': { skewUs: 250 },
  'R 3 dB low': { imbalanceDb: 3 },
  'R inverted': { inverted: 1 },
  'R dead': { dead: 1 },
};

function repaired(pair) {
  const { L, R } = upmix(pair, 'stereo', { repair: 'auto' });
  return [L, R];
}

function isMended(pair, voice) {
  const [left, right, spoken] = cut([...repaired(pair), voice], SETTLED_FRAMES);
  return db(explainedShare([minus(left, right)], spoken) / explainedShare([plus(left, right)], spoken)) < MENDED_DB;
}

const countOf = (items, holds) => `${items.filter(holds).length} of ${items.length}`;

export function repairRows() {
  const pairs = unheardPairs();
  const rows = Object.entries(FAULTS).map(([name, faults]) => [
    `${name}, mended from 2 s on`,
    ...[0, 1].map((musicGain) =>
      countOf(pairs, ([voice, track]) => {
        const mix = track.map((side) => plus(voice, side, musicGain));
        return isMended(withFaults(mix, faults), voice);
      }),
    ),
  ]);
  const tracks = MUSIC_PACKAGES.flatMap((name) => otherTracks(name, TRACKS_PER_PACKAGE)).map((path) => music(path));
  const changed = countOf(tracks, (track) => differenceDb(repaired(track), track) > -100);
  return [['Case', 'Voice alone', 'With music'], ...rows, ['Music with no fault added, changed', '', changed]];
}

/** The mean over the talkers, once the skew has been found. */
export function skewRows() {
  const skewsUs = [10, 40, 100, 250];
  const voices = unheardPairs().map(([voice]) => voice);
  const skewed = skewsUs.map((skewUs) => voices.map((voice) => [voice, late(voice, skewUs)]));
  const behindDb = (pair, latency) => sharesDb(upmix(pair, '5.1', { latency }), SETTLED_FRAMES).behind;
  const row = (latency) => [
    latency,
    ...skewed.map((pairs) => mean(pairs.map((pair) => behindDb(pair, latency))).toFixed(0)),
  ];
  return [['R is late by, µs', ...skewsUs.map(String)], row('studio'), row('live')];
}
