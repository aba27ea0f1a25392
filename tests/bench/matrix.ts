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
  const cases = LATENCIES.map((latency) =>
    ENCODERS.flatMap(({ encode, shift }) =>
      all.map((sources) => {
        const settings = { latency, 'matrix-shift': shift };
        const leads = FIVE.map((name) => clearanceDb(decoded(encode({ [name]: sources[name] }), settings), name));
        const pair = encode(sources);
        const speakers = decoded(pair, settings);
        return {
          turnedBack: shift && latency === 'studio',
          lead: Math.min(...leads),
          error: nullDb(encode(speakers, 'two-surround', latency === 'studio'), pair),
          power: db(energy(...Object.values(speakers)) / energy(...Object.values(sources))),
        };
      }),
    ),
  );
  const row = (title, worst, name, counts = () => true) => [
    title,
    ...cases.map((each) => (each.some(counts) ? worst(...each.filter(counts).map((one) => one[name])).toFixed(1) : '')),
  ];
  return [
    ['Worst case, dB', ...LATENCIES],
    row("A lone source's lead over other speakers", Math.min, 'lead'),
    row('Null of the re-encoding', Math.max, 'error', ({ turnedBack }) => !turnedBack),
    row('With `matrix-shift`', Math.max, 'error', ({ turnedBack }) => turnedBack),
    row('Change in total power', Math.min, 'power'),
  ];
}
