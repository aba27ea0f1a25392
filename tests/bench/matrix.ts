// The Lt/Rt decoder, on talkers and music that it wasn't tuned on.

import { LATENCIES } from '../../dsp-ts/timing.ts';
import { clearanceDb, decoded, fiveSources, nullDb, separations } from '../quality/matrix.ts';
import { mean } from '../quality/measures.ts';
import { ENCODERS, FIVE } from '../support/lt-rt.ts';
import { db, energy, RATE } from '../support/signals.ts';
import { unheardPairs } from './dialogue.ts';

const FRAMES = 10 * RATE;

/** Three tracks and two talkers each. Every kind of source gets to every speaker. */
function mixes() {
  // The first talker was one of those that the decoder was tuned on.
  const pairs = unheardPairs();
  const [voices, tracks] = [pairs.slice(1).map(([voice]) => voice), pairs.map(([, [left]]) => left)];
  return FIVE.map((_, turn) => {
    const at = (list, step) => list[(turn + step) % list.length];
    const signals = [at(tracks, 0), at(tracks, 1), at(voices, 0), at(tracks, 2), at(voices, 1)];
    return fiveSources(
      signals.map((_, speakerIndex) => at(signals, speakerIndex)),
      FRAMES,
    );
  });
}

export function fiveSourceRows() {
  const all = mixes();
  const rows = ENCODERS.flatMap(({ maker, encode, shift }) => {
    const results = all.map((sources) => separations(sources, encode(sources), shift, LATENCIES));
    return Object.keys(results[0]).map((decoder) => [
      `${decoder}, from ${maker}`,
      ...FIVE.map((_, i) => mean(results.map((result) => result[decoder][i])).toFixed(1)),
    ]);
  });
  return [['Decoder', ...FIVE], ...rows];
}

export function loneSourceRows() {
  const all = mixes().slice(0, 3);
  const rows = LATENCIES.flatMap((latency) =>
    ENCODERS.map(({ maker, encode, shift }) => {
      const settings = { latency, 'matrix-shift': shift };
      const leads = FIVE.map((name) =>
        Math.min(...all.map((sources) => clearanceDb(decoded(encode({ [name]: sources[name] }), settings), name))),
      );
      const pairs = all.map((sources) => encode(sources));
      const outputs = pairs.map((pair) => decoded(pair, settings));
      const nulls = outputs.map((speakers, i) =>
        nullDb(encode(speakers, 'two-surround', latency === 'studio'), pairs[i]),
      );
      const powers = outputs.map((speakers, i) =>
        db(energy(...Object.values(speakers)) / energy(...Object.values(all[i]))),
      );
      const figures = [...leads, Math.max(...nulls), Math.min(...powers)];
      return [`${latency}, from ${maker}`, ...figures.map((figure) => figure.toFixed(1))];
    }),
  );
  return [['Latency', ...FIVE, 'Re-encoded', 'Power'], ...rows];
}
