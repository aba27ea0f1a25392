// What each page of the manual plots.

import { LATENCIES } from '../../../dsp-ts/timing.ts';
import type { Axis, Chart } from './chart.ts';
import {
  IMPULSE_FRAME,
  levelsOfPannedTone,
  playImpulse,
  RATE_HZ,
  responseOf,
  type Speakers,
  type Take,
} from './measure.ts';

const FREQUENCY: Axis = { name: 'Hz', min: 20, max: 20000, logarithmic: true };
const FREQUENCIES_HZ = Array.from({ length: 361 }, (_, i) => 20 * 1000 ** (i / 360));

const decibels = (min: number, max: number): Axis => ({ name: 'dB', min, max });
const sum = (a: Float32Array, b: Float32Array, gain: number): Float32Array =>
  a.map((sample, i) => gain * (sample + b[i]));

function spectra(title: string, y: Axis, impulses: Speakers): Chart {
  const lines = Object.entries(impulses).map(([name, impulse]) => [
    name,
    FREQUENCIES_HZ.map((frequencyHz) => [frequencyHz, responseOf(impulse, frequencyHz).db]),
  ]);
  return { title, x: FREQUENCY, y, lines: Object.fromEntries(lines) };
}

function panSweep(title: string, take: Take, speakers: readonly string[]): Chart {
  const lines = Object.fromEntries(speakers.map((speaker): [string, [number, number][]] => [speaker, []]));
  for (let degrees = -45; degrees <= 135; degrees += 3) {
    const levels = levelsOfPannedTone(take, degrees);
    for (const speaker of speakers) lines[speaker].push([degrees - 45, levels[speaker]]);
  }
  const x = { name: 'Pan angle in degrees: −45 is hard left, 45 hard right, and ±90 out of phase', min: -90, max: 90 };
  return { title, x, y: decibels(-30, 5), lines };
}

const WIDEN: Take = { from: 'stereo', to: 'stereo', preset: 'widen' };

export const CHARTS: Readonly<Record<string, () => Chart>> = {
  natural: () =>
    panSweep('natural: a panned tone in 5.0', { from: 'stereo', to: '5.0', preset: 'natural' }, [
      'L',
      'R',
      'C',
      'Ls',
      'Rs',
    ]),

  classic: () =>
    panSweep(
      'classic: a panned tone in 3.0',
      { from: 'stereo', to: '3.0', preset: 'classic', settings: { 'classic-bands': false } },
      ['L', 'R', 'C'],
    ),

  'mono-bands'() {
    const { L, R } = playImpulse({ from: 'mono', to: 'stereo', preset: 'mono-bands' });
    return spectra('mono-bands', decibels(-20, 5), { L, R, '(L + R) × √½': sum(L, R, Math.SQRT1_2) });
  },

  'mono-room'() {
    const speakers = playImpulse({
      from: 'mono',
      to: 'stereo',
      preset: 'mono-room',
      settings: { 'room-phi': 20 },
    });
    const spikes = (impulse: Float32Array): [number, number][] =>
      [...impulse.entries()]
        .filter(([, sample]) => Math.abs(sample) > 1e-4)
        .flatMap(([frame, sample]) =>
          [0, sample, 0].map((value): [number, number] => [((frame - IMPULSE_FRAME) * 1000) / RATE_HZ, value]),
        );
    return {
      title: 'mono-room: the impulse response with the source 20° to the left',
      x: { name: 'ms', min: -10, max: 100 },
      y: { name: 'Amplitude', min: -0.4, max: 0.8 },
      lines: { L: spikes(speakers.L), R: spikes(speakers.R) },
    };
  },

  spread() {
    const { L, Ls, Ltf, Ltr, C, LFE } = playImpulse({ from: 'stereo', to: '5.1.4', preset: 'spread' });
    return spectra('spread: the left input in 5.1.4', decibels(-21, 0), { L, Ls, Ltf, Ltr, C, LFE });
  },

  beds() {
    const { Ls, Lrs, Ltr, Rtr, Rs } = playImpulse({ from: '5.1', to: '7.1.4', preset: 'natural' }, 4);
    return spectra('A 5.1 bed in 7.1.4: its Ls input', decibels(-24, 0), { Ls, Lrs, Ltr, Rtr, Rs });
  },

  widen() {
    const { L, R } = playImpulse(WIDEN);
    return spectra('widen', decibels(-20, 10), { 'Own side, D': L, 'Other side, X': R, 'Mono, D + X': sum(L, R, 1) });
  },

  'widen-phase'() {
    const { L, R } = playImpulse(WIDEN);
    const apart = (hz: number): [number, number] => [hz, responseOf(R, hz).degrees - responseOf(L, hz).degrees];
    return {
      title: 'widen: the phase between X and D',
      x: FREQUENCY,
      y: { name: 'Degrees', min: 0, max: 180 },
      lines: { 'X against D': FREQUENCIES_HZ.map(apart) },
    };
  },

  latency() {
    const banks: Record<string, Float32Array> = {};
    for (const latency of LATENCIES) {
      banks[latency] = playImpulse({ from: 'stereo', to: 'quad', preset: 'spread', settings: { latency } }).L;
    }
    return spectra('Bank A in each latency', decibels(-10, -3), banks);
  },

  monitors() {
    const heard: Record<string, Float32Array> = {};
    for (const [monitor, left, right] of [
      ['binaural', 'Left ear', 'Right ear'],
      ['virtual', 'Left speaker', 'Right speaker'],
    ]) {
      const { L, R } = playImpulse(
        { from: '5.0', to: '5.0', preset: 'natural', settings: { monitor, source: '5.0' } },
        3,
      );
      Object.assign(heard, { [left]: L, [right]: R });
    }
    return spectra('The Ls of 5.1 on headphones, and on two speakers', decibels(-30, 15), heard);
  },
};
