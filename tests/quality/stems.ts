// Reads a folder of stems. Each folder in its songs/ holds stereo stems, of which those named vocal* are the vocal. Each
// one in its bands/ holds a band's dry tracks.

import { existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { cut, energy, plus, RATE, scaled } from '../support/signals.ts';
import { decode } from './material.ts';

const EXCERPT_FRAMES = 20 * RATE;
const STEP_FRAMES = 5 * RATE;
const LEVEL = 0.05;

const isVocal = (name) => name.startsWith('vocal');

function foldersIn(path) {
  const entries = existsSync(path) ? readdirSync(path, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(path, name));
}

/** Each file's name and channels, cut to the part in which the files that count sound most. A full mix is left out. */
function excerpts(folder, channels, counts) {
  const files = readdirSync(folder)
    .map((file) => [parse(file).name.toLowerCase(), join(folder, file)])
    .filter(([name]) => name !== 'mixture' && !name.startsWith('.'))
    .map(([name, path]) => [name, decode(['-i', path], channels)]);
  const frames = Math.min(...files.map(([, signals]) => signals[0].length));
  const length = Math.min(frames, EXCERPT_FRAMES);
  const from = (start) => files.map(([name, signals]) => [name, cut(signals, start, start + length)]);
  const fullness = (start) =>
    from(start).reduce((sum, [name, signals]) => sum + (counts(name) ? Math.log1p(energy(...signals)) : 0), 0);
  const scores = Array.from({ length: 1 + (frames - length) / STEP_FRAMES }, (_, i) => fullness(i * STEP_FRAMES));
  return from(STEP_FRAMES * scores.indexOf(Math.max(...scores)));
}

/** The vocal and the backing of each. */
export function songsIn(stems) {
  return foldersIn(join(stems, 'songs')).map((folder) => {
    const files = excerpts(folder, 2, isVocal);
    const parts = [true, false].map((wanted) => {
      const pairs = files.filter(([name]) => isVocal(name) === wanted).map(([, pair]) => pair);
      if (pairs.length === 0) throw new Error(`${folder} needs a stem named vocal*, and at least one other`);
      return pairs.reduce((sum, pair) => sum.map((side, i) => plus(side, pair[i])));
    });
    const mix = parts[0].map((side, i) => plus(side, parts[1][i]));
    const gain = LEVEL * Math.sqrt((2 * mix[0].length) / energy(...mix));
    return parts.map((pair) => pair.map((side) => scaled(side, gain)));
  });
}

/** The mono tracks of each, by name. */
export function bandsIn(stems) {
  return foldersIn(join(stems, 'bands')).map((folder) =>
    Object.fromEntries(excerpts(folder, 1, () => true).map(([name, [track]]) => [name, track])),
  );
}
