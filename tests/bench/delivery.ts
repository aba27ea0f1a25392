// The dialogue gate and the limiter, on talkers and music that the speech model never heard.

import { join } from 'node:path';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { betweenMusic, inShortLines, metered, SPEECH_LUFS } from '../quality/dialogue-gate.ts';
import { mean } from '../quality/measures.ts';
import { report, writeWav } from '../support/files.ts';
import { peerLoudness } from '../support/peer-meters.ts';
import { noise, RATE } from '../support/signals.ts';
import { preset, upmix } from '../support/upmix.ts';
import { unheardPairs } from './dialogue.ts';

const span = (values, decimals = 2) => [Math.min, Math.max].map((end) => end(...values).toFixed(decimals)).join(' to ');

export function gateRows() {
  const pairs = unheardPairs();
  const rowOf = (name, mixes, measure) => {
    const meters = mixes.map(measure);
    const errors = meters.map(([meter, aloneLufs]) => meter.lufsOf('dialogue') - aloneLufs);
    const within = errors.filter((error) => Math.abs(error) <= 1).length;
    const shares = meters.map(([meter, , spoken = 1 / 3]) => (100 * meter.programme.dialogue.share) / spoken);
    return [
      name,
      span(errors, 1),
      `${within} of ${errors.length}`,
      `${span(shares, 0)}, mean ${mean(shares).toFixed(0)}`,
    ];
  };
  const every = pairs.flatMap(([voice]) => pairs.map(([, music]) => [voice, music]));
  const surround = (input) => metered(Object.values(upmix(input, '5.1', preset('film'))), findLayout('5.1'));
  return [
    ['Scene', 'Error, LU', 'Within 1 LU', 'Found, % of the talk'],
    ...[10, 20].map((lu) =>
      rowOf(`Between music ${lu} LU louder`, every, (pair) => [metered(betweenMusic(...pair, lu)), SPEECH_LUFS]),
    ),
    ...[0.6, 1].map((seconds) =>
      rowOf(`Lines of ${seconds} s`, every, (pair) => {
        const { mix, lufs, share } = inShortLines(...pair, seconds);
        return [metered(mix), lufs, share];
      }),
    ),
    rowOf('Between music 15 LU louder, upmixed by `film`', pairs, ([voice, music]) => {
      const mix = betweenMusic(voice, music, 15);
      const alone = mix.map((side) => side.subarray(voice.length, 2 * voice.length));
      return [surround(mix), surround(alone).integrated];
    }),
  ];
}

export function ceilingRows(folder) {
  const [input, output] = ['unlimited.wav', 'limited.wav'].map((name) => join(folder, name));
  const kinds = {
    music: unheardPairs().map(([, music]) => music),
    'white noise': [[noise(4 * RATE, 1), noise(4 * RATE, 2)]],
  };
  const overDb = (pair, rate) => {
    writeWav(input, pair, { rate });
    report(['render', input, output, '--force', '--loudness', '-12', '--true-peak', '-9']);
    return peerLoudness(output).truePeakDb + 9;
  };
  return [
    ['Sound', '44.1 kHz, dB', '48 kHz, dB'],
    ...Object.entries(kinds).map(([name, pairs]) => [
      name,
      ...[44100, RATE].map((rate) =>
        span(
          pairs.map((pair) => overDb(pair, rate)),
          1,
        ),
      ),
    ]),
  ];
}
