// The quality figures of the real command, beside those of FFmpeg's `surround`.

import { join } from 'node:path';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { qualityFigures, TARGETS } from '../quality/figures.ts';
import { music, SCORED_TRACKS, speech, trackPath } from '../quality/material.ts';
import { bounce, ffmpeg, splitChannels, writeWav } from '../support/files.ts';
import { byName } from '../support/signals.ts';

function describeTarget([lowest, highest]) {
  if (lowest === highest) return String(lowest);
  if (lowest === -Infinity) return `≤ ${highest}`;
  return highest === Infinity ? `≥ ${lowest}` : `${lowest} to ${highest}`;
}

export function qualityRows(folder) {
  const voice = speech();
  const tracks = SCORED_TRACKS.map((track) => music(trackPath(track)));
  const score = (layout, run) =>
    qualityFigures((input) => byName(findLayout(layout).speakers, run(input)), voice, tracks);
  const ours = (layout, latency = 'studio') =>
    score(layout, (input) => bounce(folder, input, ['--layout', layout, '--set', `latency=${latency}`]));
  const peer = score('5.1', (input) => {
    const source = writeWav(join(folder, 'peer.wav'), input);
    return splitChannels(ffmpeg(['-i', source, '-af', 'surround=chl_out=5.1', '-f', 'f32le', '-']), 6);
  });
  const columns = [ours('5.1'), ours('7.1.4'), ours('5.1', 'live'), ours('5.1', 'zero'), peer];
  const show = (name, value) =>
    value === -200 ? 'silent' : value.toFixed(name === 'flicker' ? 2 : name.includes('frames') ? 0 : 1);
  return [
    ['Figure', 'Target', 'Upstage 5.1', 'Upstage 7.1.4', '5.1 live', '5.1 zero', 'surround 5.1'],
    ...Object.entries(TARGETS).map(([name, range]) => [
      name,
      describeTarget(range),
      ...columns.map((figures) => show(name, figures[name])),
    ]),
  ];
}
