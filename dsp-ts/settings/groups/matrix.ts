import { choice, type Parameter, SWITCH } from '../parameter-kinds.ts';

export const MATRIX_GROUP = 'Matrix';

export const MATRIX_PARAMETERS = [
  {
    ...SWITCH,
    id: 'matrix-decode',
    name: 'Decode Lt/Rt',
    group: MATRIX_GROUP,
    needs: 'stereo or mono in',
    description: 'Takes a stereo source as Lt/Rt, in place of the method. The fold-down is then its re-encoding.',
    smoothingMs: 0,
  },
  {
    ...choice('two-surround', 'one-surround'),
    id: 'matrix-form',
    name: 'Matrix form',
    group: MATRIX_GROUP,
    needs: 'Lt/Rt',
    description: 'Whether Lt/Rt carries a left and a right surround, or just one, as older films do.',
  },
  {
    ...SWITCH,
    id: 'matrix-shift',
    name: '90° shift',
    group: MATRIX_GROUP,
    needs: 'Lt/Rt',
    description:
      "Turns the phase of the surrounds: back when decoding, and on when encoding a bed. It needs `studio`'s latency.",
    smoothingMs: 0,
  },
  {
    ...SWITCH,
    id: 'matrix-encode',
    name: 'Encode Lt/Rt',
    group: MATRIX_GROUP,
    needs: 'free outputs',
    description: 'Plays the speakers on L and R as Lt/Rt. A bounce writes those two channels.',
    smoothingMs: 0,
  },
] as const satisfies readonly Parameter[];
