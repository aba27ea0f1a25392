// What each release played, kept small: one frame in so many of each speaker. A prime step meets every place in a block.

import { join } from 'node:path';
import { LATENCIES } from '../../dsp-ts/timing.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { joined, plus, scaled } from '../support/signals.ts';

const STEP_FRAMES = { '0.1.0': 47, '0.2.0': 293, '0.3.0': 293 };

const [left, right] = readWithFfmpeg(join(import.meta.dirname, '0.1.0', 'music.flac'));
const voice = readWithFfmpeg('/usr/share/sounds/alsa/Front_Center.wav')[0].subarray(0, left.length);
const rotated = (signal, frames) => joined([signal.subarray(frames), signal.subarray(0, frames)]);
const mono = scaled(plus(left, right), 0.5);
const underVoice = (signal) => plus(scaled(signal, 0.25), voice);
const bed = [left, right, rotated(mono, 9000), rotated(mono, 17000), rotated(left, 30000), rotated(right, 30000)];

export const INPUTS = {
  stereo: [left, right],
  voiced: [left, right].map(underVoice),
  mono: [mono],
  5.1: bed,
  'voiced 5.1': bed.map((signal, channel) => (channel === 2 ? underVoice(signal) : signal)),
};

const usual = { preset: 'natural', input: 'stereo', layout: '7.1.4', settings: {} };
const presets = (names, input = 'stereo') => names.map((name) => ({ name, preset: name, input }));

const inEachLatency = (each) =>
  LATENCIES.map((latency) => ({ ...each, name: `${each.name}-${latency}`, settings: { ...each.settings, latency } }));

const FIRST_PRESETS = [
  ...presets(['natural', 'dialogue', 'classic', 'spread', 'spread-dynamic', 'widen']),
  ...presets(['mono-bands', 'mono-room'], 'mono'),
];

const FIRST_CASES = [
  ...FIRST_PRESETS,
  { name: 'bed', input: '5.1' },
  { name: 'binaural', layout: 'stereo', settings: { monitor: 'binaural' } },
  {
    name: 'adjusted',
    layout: '9.1.6',
    settings: { 'exact-downmix': false, 'dialogue-level': 4, 'centre-amount': 70, 'front-rear-balance': 30 },
  },
];

const SECOND_CASES = [
  ...FIRST_PRESETS,
  ...presets(['film'], 'voiced'),
  ...presets(['matrix']),
  { name: 'bed', input: 'voiced 5.1', settings: { 'speech-focus': 100, 'dialogue-level': 4, diffusion: 50 } },
].flatMap(inEachLatency);

const THIRD_CASES = [...presets(['music', 'ambience']), { name: 'music-bed', preset: 'music', input: '5.1' }].flatMap(
  inEachLatency,
);

export const CASES = [
  ...FIRST_CASES.map((differences) => ({ ...usual, release: '0.1.0', ...differences })),
  ...SECOND_CASES.map((differences) => ({ ...usual, release: '0.2.0', ...differences })),
  ...THIRD_CASES.map((differences) => ({ ...usual, release: '0.3.0', ...differences })),
];

export const pathOf = ({ release, name }) => join(import.meta.dirname, release, `${name}.f32`);

/** The speakers one after the other. */
export const thinned = (speakers, { release }) =>
  joined(speakers.map((signal) => signal.filter((_, i) => i % STEP_FRAMES[release] === 0)));
