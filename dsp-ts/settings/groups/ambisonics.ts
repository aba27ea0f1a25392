import { choice, type Parameter } from '../parameter-kinds.ts';

export const AMBISONICS_PARAMETERS = [
  {
    ...choice('off', '1', '2', '3'),
    id: 'ambisonics',
    name: 'Ambisonics',
    group: 'Output',
    needs: 'four free outputs',
    description: 'Encodes the speakers as AmbiX of this order, on the first 4, 9 or 16 outputs.',
  },
] as const satisfies readonly Parameter[];
