// What the fold-down's levels cost in loudness, what diffusion does, and what a delay costs in L and R.

import { MUSIC_PACKAGES } from '../../bundle/debian.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { inMemory } from '../../dsp-ts/offline/recording.ts';
import { measureLoudness } from '../../dsp-ts/offline/report/levels.ts';
import { music, otherTracks, speech } from '../quality/material.ts';
import { mean } from '../quality/measures.ts';
import { likeness } from '../support/likeness.ts';
import { correlation, db, energy, except, plus, RATE } from '../support/signals.ts';
import { nativeKernels, preset, upmix } from '../support/upmix.ts';

const TRACKS_PER_PACKAGE = 3;

const someTracks = () =>
  MUSIC_PACKAGES.flatMap((name) => otherTracks(name, TRACKS_PER_PACKAGE)).map((path) => music(path));

async function loudnessOf(speakers, layout) {
  const recording = inMemory(Object.values(speakers), RATE);
  return (await measureLoudness(nativeKernels, recording, findLayout(layout), async () => {})).integrated;
}

/** The mean loudness of their upmixes. */
async function meanLoudness(upmixes, layout) {
  const figures = [];
  for (const speakers of upmixes) figures.push(await loudnessOf(speakers, layout));
  return mean(figures);
}

export async function foldRows() {
  const [voice, tracks] = [speech(), someTracks()];
  const levels = [0, -1.5, -4.5, -6, 'off'];
  const rows = [[`${tracks.length} tracks`, ...levels.map(String), 'split']];
  for (const [id, name, inputs, layout, settings] of [
    ['fold-centre', 'a centred voice', [[voice, voice]], '5.1', levels.slice(0, -1)],
    ['fold-centre', 'music', tracks, '5.1', levels.slice(0, -1)],
    ['fold-surround', 'music', tracks, '5.1', levels],
    ['fold-height', 'music', tracks, '7.1.4', levels],
    ['fold-tops', 'music', tracks, '7.1.4', ['split']],
  ]) {
    const loudness = (chosen) =>
      meanLoudness(
        inputs.map((input) => upmix(input, layout, chosen)),
        layout,
      );
    const usual = await loudness({});
    const row = [`${id}, ${name}, ${layout}`];
    for (const setting of [...levels, 'split']) {
      row.push(settings.includes(setting) ? ((await loudness({ [id]: setting })) - usual).toFixed(1) : '');
    }
    rows.push(row);
  }
  return rows;
}

export async function diffusionRows() {
  const tracks = someTracks();
  const rows = [[`${tracks.length} tracks; 0, 50 and 100 %`, 'Likeness', 'L with Ls', 'Level, dB', 'Loudness, LU']];
  for (const method of ['natural', 'spread']) {
    const steps = [];
    let first;
    for (const diffusion of [0, 50, 100]) {
      const upmixes = tracks.map((track) =>
        upmix(track, '7.1.4', { method, 'exact-downmix': method === 'natural', diffusion }),
      );
      const outer = upmixes.map((speakers) => except(speakers, 'L', 'R', 'C', 'LFE'));
      const levels = [mean(outer.map((signals) => db(energy(...signals)))), await meanLoudness(upmixes, '7.1.4')];
      first ??= levels;
      const correlations = [outer.map(likeness), upmixes.map(({ L, Ls }) => correlation(L, Ls))].map(mean);
      const changes = levels.map((level, i) => (level - first[i]).toFixed(1));
      steps.push([...correlations.map((value) => value.toFixed(2)), ...changes]);
    }
    rows.push([method, ...steps[0].map((_, i) => steps.map((step) => step[i]).join(', '))]);
  }
  return rows;
}

/** Under an exact fold-down. The echo is the delayed speakers' share of the fold-down, which L and R play inverted. */
export async function delayRows() {
  const tracks = someTracks();
  const rows = [[`${tracks.length} tracks`, 'Echo against L and R, dB', 'Level of L and R, dB', 'Loudness, LU']];
  for (const [name, layout, id, delaysMs] of [
    ['natural', '5.1', 'surround-delay', [5, 20, 40]],
    ['natural', '5.1.4', 'height-delay', [20]],
    ['spread', '5.1', 'surround-delay', [20]],
    ['matrix', '5.1', 'surround-delay', [20]],
  ]) {
    const play = (ms) => tracks.map((track) => upmix(track, layout, preset(name, { 'exact-downmix': true, [id]: ms })));
    const frontsDb = (upmixes) => mean(upmixes.map(({ L, R }) => db(energy(L, R))));
    const echoOf = ({ Ls, Rs, Ltf, Rtf, Ltr, Rtr }) =>
      id === 'height-delay' ? energy(plus(Ltf, Ltr), plus(Rtf, Rtr)) / 2 : energy(Ls, Rs) / (name === 'matrix' ? 1 : 2);
    const plain = play(0);
    const plainLufs = await meanLoudness(plain, layout);
    for (const ms of delaysMs) {
      const delayed = play(ms);
      const figures = [
        mean(delayed.map((speakers) => db(echoOf(speakers)))) - frontsDb(delayed),
        frontsDb(delayed) - frontsDb(plain),
        (await meanLoudness(delayed, layout)) - plainLufs,
      ];
      rows.push([`${name}, ${layout}, ${id}=${ms}`, ...figures.map((figure) => figure.toFixed(1))]);
    }
  }
  return rows;
}
