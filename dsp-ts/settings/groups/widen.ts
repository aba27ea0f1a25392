import { choice, HERTZ, type Parameter, PERCENT } from '../parameter-kinds.ts';

export const WIDEN_PARAMETERS = [
  {
    ...PERCENT,
    id: 'widen-amount',
    name: 'Widen amount',
    group: 'Widener',
    description: 'At 100, the side signal is tripled below the corner, and falls to 0.7 above it.',
    min: 0,
    max: 150,
    default: 0,
  },
  {
    ...HERTZ,
    id: 'widen-corner',
    name: 'Widen corner',
    group: 'Widener',
    description: 'The frequency above which the widening fades.',
    min: 200,
    max: 8000,
    default: 2000,
  },
  {
    ...PERCENT,
    id: 'widen-mix',
    name: 'Widen mix',
    group: 'Widener',
    description: 'The share of the widened signal against the dry one.',
    min: 0,
    max: 100,
    default: 100,
  },
  {
    ...choice('off', 'added', 'moved'),
    id: 'subwoofer',
    name: 'Subwoofer',
    group: 'Widener',
    description:
      'In 2.1, puts the bass of L + R at full level in place of the LFE. `moved` also takes it from L and R.',
  },
  {
    ...HERTZ,
    id: 'subwoofer-crossover',
    name: 'Subwoofer crossover',
    group: 'Widener',
    description: 'The upper limit of that feed.',
    min: 60,
    max: 300,
    default: 250,
    smoothingMs: 200,
  },
] as const satisfies readonly Parameter[];
