// The quality figures of the real command, beside those of FFmpeg's `surround`.

import { join } from 'node:path';
import { MUSIC_PACKAGES } from '../../bundle/debian.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { CASE_TARGETS, caseFigures } from '../quality/cases.ts';
import { aligned, musicFigures, qualityFigures, TARGETS } from '../quality/figures.ts';
import { music, otherTracks, readingVoice, SCORED_TRACKS, speech, trackPath } from '../quality/material.ts';
import { bounce, ffmpeg, splitChannels, writeWav } from '../support/files.ts';
import { byName } from '../support/signals.ts';

const TRACKS_PER_PACKAGE = 10;

export function describeTarget([lowest, highest]) {
  if (lowest === highest) return String(lowest);
  if (lowest === -Infinity) return `≤ ${highest}`;
  return highest === Infinity ? `≥ ${lowest}` : `${lowest} to ${highest}`;
}

function show(name, value) {
  if (value === -200) return 'silent';
  return value.toFixed(/flicker|loudness/.test(name) ? 2 : name.includes('frames') ? 0 : 1);
}

const named = (layout, run) => (input) => byName(findLayout(layout).speakers, run(input));

/** FFmpeg's upmix to 5.1. */
export const surroundFilter = (folder) =>
  named('5.1', (input) => {
    const source = writeWav(join(folder, 'peer.wav'), input);
    return splitChannels(ffmpeg(['-i', source, '-af', 'surround=chl_out=5.1', '-f', 'f32le', '-']), 6);
  });

function upmixers(folder) {
  const ours = (layout, latency) =>
    named(layout, (input) => bounce(folder, input, ['--layout', layout, '--set', `latency=${latency}`]));
  return {
    'Upstage 5.1': ours('5.1', 'studio'),
    'Upstage 7.1.4': ours('7.1.4', 'studio'),
    '5.1 live': ours('5.1', 'live'),
    '5.1 zero': ours('5.1', 'zero'),
    'surround 5.1': surroundFilter(folder),
  };
}

function targetRows(runs, targets, figuresOf) {
  const columns = Object.values(runs).map(figuresOf);
  return [
    ['Figure', 'Target', ...Object.keys(runs)],
    ...Object.entries(targets).map(([name, range]) => [
      name,
      describeTarget(range),
      ...columns.map((figures) => show(name, figures[name])),
    ]),
  ];
}

function scoreRows(runs) {
  const [voice, tracks] = [speech(), SCORED_TRACKS.map((track) => music(trackPath(track)))];
  return targetRows(runs, TARGETS, (run) => qualityFigures(run, voice, tracks));
}

export const qualityRows = (folder) => scoreRows(upmixers(folder));

export function mainQualityRows(folder) {
  const runs = Object.entries(upmixers(folder));
  return scoreRows(Object.fromEntries(runs.filter(([name]) => name.endsWith(' 5.1'))));
}

export function caseRows(folder) {
  const [voice, track] = [speech(), music(trackPath(SCORED_TRACKS[1]))];
  const runs = Object.entries(upmixers(folder)).filter(([name]) => name.includes('5.1'));
  return targetRows(Object.fromEntries(runs), CASE_TARGETS, (run) => caseFigures(run, voice, track));
}

export function otherMusicRows(folder) {
  const voices = [speech(), readingVoice()];
  const runs = upmixers(folder);
  const pair = [runs['Upstage 5.1'], runs['surround 5.1']].map((run) => aligned(run).upmix);
  /** A figure, and the voice that it is taken with. */
  const columns = {
    Loudness: ['loudness_change_lu', 0],
    Envelopment: ['envelopment_db', 0],
    'Gain, woman': ['dialogue_gain_db', 0],
    'Gain, man': ['dialogue_gain_db', 1],
    'Behind, woman': ['dialogue_behind_db', 0],
    'Behind, man': ['dialogue_behind_db', 1],
  };
  const rows = ['drascula-music', ...MUSIC_PACKAGES].map((source) => {
    const tracks = otherTracks(source, TRACKS_PER_PACKAGE).map((path) => music(path));
    const both = pair.map((upmix) => voices.map((voice) => musicFigures(upmix, voice, tracks)));
    const cell = ([name, voice]) => {
      const [ours, peer] = both.map((figures) => show(name, figures[voice][name]));
      return `${ours} (${peer})`;
    };
    return [source, ...Object.values(columns).map(cell)];
  });
  return [['Package', ...Object.keys(columns)], ...rows];
}
