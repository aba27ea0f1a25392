import { MILLISECONDS, type Parameter, SWITCH } from '../parameter-kinds.ts';

export const DETECT_PARAMETERS = [
  {
    ...SWITCH,
    id: 'source-detect',
    name: 'Detect source',
    group: 'Setup',
    needs: 'a surround input',
    description: 'Upmixes while only L and R carry sound, and passes a real bed.',
    smoothingMs: 0,
  },
  {
    ...MILLISECONDS,
    id: 'source-hold',
    name: 'Bed hold',
    group: 'Setup',
    needs: 'detection',
    description: 'How long L and R must play alone before `source-detect` takes a bed to have ended.',
    min: 500,
    max: 30000,
    default: 2500,
    decimals: 0,
    taper: 'logarithmic',
  },
] as const satisfies readonly Parameter[];
