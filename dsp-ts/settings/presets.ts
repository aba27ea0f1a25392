import type { ParameterId } from './parameters.ts';
import type { Setting } from './values.ts';

export interface Preset {
  readonly name: string;
  readonly description: string;
  /** What differs from the defaults. */
  readonly parameters: Readonly<Partial<Record<ParameterId, Setting>>>;
}

export const DEFAULT_PRESET = 'natural';

export const PRESETS: readonly Preset[] = [
  {
    name: DEFAULT_PRESET,
    description: 'Centred sound in C, panned sound in front, ambience around and above.',
    parameters: {},
  },
  {
    name: 'dialogue',
    description: 'For speech: less music in C, quieter surrounds and heights, no LFE.',
    parameters: { 'centre-width': 20, 'surround-amount': 55, 'height-amount': 40, 'lfe-level': 'off' },
  },
];
