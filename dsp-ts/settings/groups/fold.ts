import { choice, type Parameter } from '../parameter-kinds.ts';

const GROUP = 'Fold-down';

const STEPS_DB = ['-6', '-4.5', '-3', '-1.5', '0'];

/** It glides through the steps between, so every stage that folds sees the same level in each block. */
function level(...options: string[]): ReturnType<typeof choice> {
  return { ...choice(...options), unit: 'dB', default: options.indexOf('-3'), smoothingMs: 20 };
}

export const FOLD_PARAMETERS = [
  {
    ...level(...STEPS_DB),
    id: 'fold-centre',
    name: 'Centre fold',
    group: GROUP,
    needs: 'a folded C',
    description: 'The level of C in the fold-down. With an exact downmix, C plays as much louder as it folds lower.',
  },
  {
    ...level('off', ...STEPS_DB),
    id: 'fold-surround',
    name: 'Surround fold',
    group: GROUP,
    needs: 'folded surrounds',
    description: 'The level of the surround, rear and wide speakers in the fold-down.',
  },
  {
    ...level('off', ...STEPS_DB),
    id: 'fold-height',
    name: 'Height fold',
    group: GROUP,
    needs: 'tops folded together',
    description: 'The level of the top speakers in the fold-down.',
  },
  {
    ...choice('together', 'split'),
    id: 'fold-tops',
    name: 'Tops fold',
    group: GROUP,
    needs: 'folded tops',
    description: '`split` folds the top fronts into L and R at 0 dB, and the other tops with the surrounds.',
    smoothingMs: 20,
  },
] as const satisfies readonly Parameter[];
