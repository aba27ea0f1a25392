import type { ParameterId } from './parameters.ts';
import type { Setting } from './values.ts';

export interface Preset {
  readonly name: string;
  readonly description: string;
  /** What differs from the defaults. */
  readonly parameters: Readonly<Partial<Record<ParameterId, Setting>>>;
}

export const DEFAULT_PRESET = 'natural';

const SPREAD = {
  method: 'spread',
  'mono-method': 'off',
  'exact-downmix': false,
  'lfe-level': -9,
  'lfe-crossover': 120,
} as const;

/** As people see them listed: those for a job come first. */
export const PRESETS: readonly Preset[] = [
  {
    name: 'film',
    description:
      'For film and television: finds speech and puts it in C, and leaves the score in L and R. Try it before dialogue.',
    parameters: { 'speech-focus': 100, 'mono-method': 'off' },
  },
  {
    name: 'music',
    description:
      'For songs and scores: the vocal in C, bass in L and R, instruments where they were mixed, and the room around.',
    parameters: { 'ambience-focus': 100, 'centre-low-cut': 120 },
  },
  {
    name: 'ambience',
    description:
      'For atmospheres and effects beds: even and enveloping, with nothing in C. Panned sounds go behind too.',
    parameters: {
      'centre-amount': 0,
      'front-rear-balance': 60,
      'surround-amount': 70,
      diffusion: 70,
      'lfe-level': 'off',
    },
  },
  {
    name: 'matrix',
    description: 'Only for matrix-encoded stereo (Lt/Rt): each of its five channels back in its own speaker. No LFE.',
    parameters: { 'matrix-decode': true, 'lfe-level': 'off', 'mono-method': 'off' },
  },
  {
    name: DEFAULT_PRESET,
    description:
      'For mixed or unknown material: centred sound in C, and what is wide, hard-panned pairs too, around and above.',
    parameters: {},
  },
  {
    name: 'dialogue',
    description:
      'For talk shows, or where film misses a voice: all that is dead centre in C, quieter surrounds, no LFE. Mono goes to C.',
    parameters: {
      'centre-width': 20,
      'surround-amount': 55,
      'height-amount': 40,
      'lfe-level': 'off',
      'mono-method': 'off',
    },
  },
  {
    name: 'classic',
    description: 'For a voice that is off centre or out of phase: the strongest source in C, wherever it is panned.',
    parameters: { method: 'classic', 'exact-downmix': false },
  },
  {
    name: 'spread',
    description:
      'To sit inside the band, where music puts you before it: the whole mix all around, through fixed filters.',
    parameters: SPREAD,
  },
  {
    name: 'spread-dynamic',
    description: 'As spread, but with more movement: each band parts between front and rear as it grows loud.',
    parameters: { ...SPREAD, 'spread-depth': 6, 'spread-dynamics': 'cuts' },
  },
  {
    name: 'widen',
    description:
      'For a narrow mix or close speakers: wider stereo that leaves mono as it is, with a subwoofer feed in 2.1.',
    parameters: { 'widen-amount': 100, subwoofer: 'added' },
  },
  {
    name: 'mono-bands',
    description: 'Dry width for mono, or for a mono surround: bands go alternately left and right.',
    parameters: { 'mono-method': 'bands' },
  },
  {
    name: 'mono-room',
    description:
      'Roomier width for mono than mono-bands: early reflections, as a mid/side pair of microphones would hear them.',
    parameters: { 'mono-method': 'room' },
  },
];

const LATER_PRESETS = ['film', 'matrix', 'music', 'ambience'];

/** In the order of their release, so that a program that counts on a position still finds its preset there. */
export const PRESETS_BY_AGE = [...PRESETS].sort(
  (a, b) => LATER_PRESETS.indexOf(a.name) - LATER_PRESETS.indexOf(b.name),
);
