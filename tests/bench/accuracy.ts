// The worst errors of tune, encode, analyze and loudness matching.

import { ACCURACY_TARGETS, accuracyMeters } from '../quality/accuracy.ts';
import { music, SCORED_TRACKS, speech, trackPath } from '../quality/material.ts';
import { plus } from '../support/signals.ts';

export function accuracyRows(folder) {
  const meters = accuracyMeters(folder);
  const tracks = SCORED_TRACKS.map((track) => music(trackPath(track)));
  const stereos = tracks.map((track, i) => meters.file(`stereo${i}`, track));
  const monos = [speech(), ...tracks.map((track) => plus(...track))].map((mono, i) => meters.file(`mono${i}`, [mono]));
  const recovered = monos.flatMap((mono, i) =>
    [20, 100, 250].map((timeMs, j) => meters.recovered(mono, monos[(i + j) % monos.length], timeMs, (i + j) % 2 === 1)),
  );
  const analyzed = stereos.flatMap((stereo) => [meters.analyzed(stereo), meters.analyzed(meters.upmix(stereo))]);
  const errors = {
    'Tuned correlation': monos.flatMap((mono) => [0.2, 0.45, 0.7].map((target) => meters.tuned(mono, target))),
    'Recovered delay, ms': recovered.map(({ delayMs }) => delayMs),
    'Wrong orientations': recovered.map(({ wrongWay }) => wrongWay),
    'Decoded correlation': stereos.map(meters.decoded),
    'Loudness, LU': analyzed.map(({ lu }) => lu),
    'True peak, dB': analyzed.map(({ truePeakDb }) => truePeakDb),
    'Matched loudness, LU': stereos.flatMap((stereo) => [
      meters.matched(stereo, '5.1'),
      meters.matched(stereo, '5.1', -23),
    ]),
  };
  const rows = Object.entries(ACCURACY_TARGETS).map(([name, target]) =>
    [name, errors[name].length, target, Math.max(...errors[name].map(Math.abs)).toFixed(4)].map(String),
  );
  return [['Error', 'Cases', 'Target', 'Worst'], ...rows];
}
