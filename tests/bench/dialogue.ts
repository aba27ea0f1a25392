// The `film` preset on talkers and music that are in neither the model's training nor its held-out set.

import { basename } from 'node:path';
import { DIALOGUE_TARGETS, dialogueFigures } from '../quality/dialogue.ts';
import { aligned } from '../quality/figures.ts';
import { music, speech } from '../quality/material.ts';
import { loudestMomentInCentreDb, PATTER } from '../quality/patter.ts';
import { filesOfPackage } from '../support/files.ts';
import { RATE } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';
import { describeTarget, surroundFilter } from './quality.ts';

const TRACKS = ['Aberrations', 'battle', 'elvish-theme', 'loyalists', 'northerners'];
const TRACK_START_SECONDS = 33;

const COLUMNS = {
  '`film`': preset('film'),
  '`film`, `live`': preset('film', { latency: 'live' }),
  '`film`, `zero`': preset('film', { latency: 'zero' }),
  '`natural`': preset('natural'),
};

/** These need controls that FFmpeg's filter lacks. */
const OURS_ALONE = /lift|left_in_me/;

/** None was used to train or choose a model, though an early one's failure on the two lowest is why training lowers voices. */
export function unheardPairs() {
  const sphinx = (pattern) => filesOfPackage('pocketsphinx-testdata', pattern);
  const voices = [
    speech(),
    speech(sphinx(/cards\/.*\.wav$/)),
    speech(sphinx(/data\/(goforward|numbers|something)\.raw$/), ['-f', 's16le', '-ar', '16000']),
    speech(sphinx(/librivox.*\.wav$/)),
    speech(filesOfPackage('codec2-examples', /speech_orig_16k\.wav$/)),
  ];
  const files = ['singularity-music', 'wesnoth-1.16-music'].flatMap((name) => filesOfPackage(name, /\.ogg$/));
  const paths = TRACKS.map((name) => files.find((path) => basename(path, '.ogg') === name));
  return voices.map((voice, i) => [voice, music(paths[i], TRACK_START_SECONDS)]);
}

export function dialogueRows(folder) {
  const material = unheardPairs();
  const figuresOf = (run) => {
    const figures = dialogueFigures(run, material);
    for (const [name, make] of Object.entries(PATTER))
      figures[`${name}_db`] = loudestMomentInCentreDb(run(make(12 * RATE)));
    return figures;
  };
  const columns = Object.values(COLUMNS).map((settings) =>
    figuresOf((input, more = {}) => upmix(input, '5.1', { ...settings, ...more })),
  );
  const peer = figuresOf(aligned(surroundFilter(folder)).upmix);
  const targets = { ...DIALOGUE_TARGETS, applause_db: [-Infinity, -20], rain_db: [-Infinity, -20] };
  return [
    ['Figure', 'Target', ...Object.keys(COLUMNS), '`surround`'],
    ...Object.entries(targets).map(([name, range]) => [
      name,
      describeTarget(range),
      ...columns.map((figures) => figures[name].toFixed(1)),
      OURS_ALONE.test(name) ? '' : peer[name].toFixed(1),
    ]),
  ];
}
