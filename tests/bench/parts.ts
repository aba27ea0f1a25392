// Where each part of a mix plays. Debian has no stems, so songs and bands come from the folder in UPSTAGE_STEMS.

import { LATENCIES } from '../../dsp-ts/timing.ts';
import { inRoom } from '../quality/dialogue.ts';
import { aligned } from '../quality/figures.ts';
import { bandFigures, meanFigures, rainBed, songFigures, talkFigures } from '../quality/parts.ts';
import { bandsIn, songsIn } from '../quality/stems.ts';
import { panned } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';
import { unheardPairs } from './dialogue.ts';
import { surroundFilter } from './quality.ts';

const ours = (name, settings) => (input) => upmix(input, '5.1', preset(name, settings));

function upmixers(folder) {
  const music = LATENCIES.map((latency) => [latency === 'studio' ? 'music' : latency, ours('music', { latency })]);
  const surround = aligned(surroundFilter(folder)).upmix;
  return { film: ours('film'), ...Object.fromEntries(music), natural: ours('natural'), surround };
}

/** A column of means for each upmixer. */
function table(runs, items, figuresOf) {
  const columns = Object.values(runs).map((run) => meanFigures(items.map((item, i) => figuresOf(run, item, i))));
  const row = (name) => [name, ...columns.map((figures) => figures[name].toFixed(name.endsWith('_db') ? 1 : 2))];
  return [[`Mean of ${items.length}`, ...Object.keys(runs)], ...Object.keys(columns[0]).map(row)];
}

export function talkRows(folder) {
  const pairs = unheardPairs().map(([voice, track], i) => [voice, i % 2 ? rainBed(voice.length, i) : track]);
  const runs = {
    ...upmixers(folder),
    'film, live': ours('film', { latency: 'live' }),
    'film, zero': ours('film', { latency: 'zero' }),
    'film, matrix': ours('film', { 'matrix-decode': true }),
  };
  const dry = table(runs, pairs, (run, [voice, bed]) => talkFigures(run, panned(voice, 45), bed));
  const wet = table({ 'film, room': ours('film') }, pairs, (run, [voice, bed], i) =>
    talkFigures(run, inRoom(voice, i), bed),
  );
  return dry.map((row, i) => [...row, wet[i][1]]);
}

export function stemRows(folder) {
  const stems = process.env.UPSTAGE_STEMS;
  if (!stems) return [['Set UPSTAGE_STEMS to a folder with songs/ or bands/ in it.']];
  const kinds = [
    [songsIn(stems), (run, [vocal, backing]) => songFigures(run, vocal, backing)],
    [bandsIn(stems), bandFigures],
  ].filter(([items]) => items.length > 0);
  if (kinds.length === 0) throw new Error(`${stems} has no folders in songs/ or bands/`);
  const runs = upmixers(folder);
  return kinds.flatMap(([items, figuresOf]) => table(runs, items, figuresOf));
}
