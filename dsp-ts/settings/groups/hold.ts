import { FACTOR, MILLISECONDS, type Parameter, SWITCH } from '../parameter-kinds.ts';

export const HOLD_GROUP = 'Room hold';

export const HOLD_PARAMETERS = [
  {
    ...SWITCH,
    id: 'room-hold',
    name: 'Correlation hold',
    group: HOLD_GROUP,
    needs: 'room',
    description: 'Steers the lambda and rho of the mono room slowly, so that its pair keeps the target correlation.',
  },
  {
    ...FACTOR,
    id: 'room-correlation',
    name: 'Target correlation',
    group: HOLD_GROUP,
    needs: 'hold',
    description: 'What the hold aims at. Lower is wider, and 0.2 to 0.7 is usual.',
    min: 0,
    max: 0.95,
    default: 0.4,
    smoothingMs: 0,
  },
  {
    ...MILLISECONDS,
    id: 'room-hold-time',
    name: 'Settling time',
    group: HOLD_GROUP,
    needs: 'hold',
    description: 'About how long the hold takes to follow a change. If it is short, the width moves with the notes.',
    min: 500,
    max: 30000,
    default: 3000,
    decimals: 0,
    taper: 'logarithmic',
    smoothingMs: 0,
  },
] as const satisfies readonly Parameter[];
