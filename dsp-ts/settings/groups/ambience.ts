import { type Parameter, PERCENT } from '../parameter-kinds.ts';

export const AMBIENCE_PARAMETERS = [
  {
    ...PERCENT,
    id: 'ambience-focus',
    name: 'Ambience focus',
    group: 'Space',
    needs: 'steered ambience',
    description:
      'Blends from surrounds and heights that play all that L and R do not share to ones that play the room, which a model finds.',
    min: 0,
    max: 100,
    default: 0,
    smoothingMs: 60,
  },
] as const satisfies readonly Parameter[];
