// What a release played, kept small: every 47th frame of each speaker. A prime step meets every place in a block.

import { join } from 'node:path';
import { ROOT } from '../../bundle/project.ts';
import { readWithFfmpeg } from '../support/files.ts';
import { joined, plus, scaled } from '../support/signals.ts';

const STEP_FRAMES = 47;

export const FOLDER = join(ROOT, 'tests', 'references', '0.1.0');

const [left, right] = readWithFfmpeg(join(FOLDER, 'music.flac'));
const rotated = (signal, frames) => joined([signal.subarray(frames), signal.subarray(0, frames)]);
const mono = scaled(plus(left, right), 0.5);

export const INPUTS = {
  stereo: [left, right],
  mono: [mono],
  5.1: [left, right, rotated(mono, 9000), rotated(mono, 17000), rotated(left, 30000), rotated(right, 30000)],
};

const usual = { preset: 'natural', input: 'stereo', layout: '7.1.4', settings: {} };

export const CASES = [
  ...['natural', 'dialogue', 'classic', 'spread', 'spread-dynamic', 'widen'].map((name) => ({ name, preset: name })),
  ...['mono-bands', 'mono-room'].map((name) => ({ name, preset: name, input: 'mono' })),
  { name: 'bed', input: '5.1' },
  { name: 'binaural', layout: 'stereo', settings: { monitor: 'binaural' } },
  {
    name: 'adjusted',
    layout: '9.1.6',
    settings: { 'exact-downmix': false, 'dialogue-level': 4, 'centre-amount': 70, 'front-rear-balance': 30 },
  },
].map((differences) => ({ ...usual, ...differences }));

export const pathOf = ({ name }) => join(FOLDER, `${name}.f32`);

/** The speakers one after the other. */
export const thinned = (speakers) => joined(speakers.map((signal) => signal.filter((_, i) => i % STEP_FRAMES === 0)));
