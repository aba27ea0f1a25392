import { DECIBELS, type Parameter, SWITCH } from '../parameter-kinds.ts';

export const CEILINGS_DB = { min: -24, max: 0 };

export const LIMITER_PARAMETERS = [
  {
    ...SWITCH,
    id: 'limiter',
    name: 'Limiter',
    group: 'Limiter',
    description:
      'Keeps the true peak under the ceiling, with one gain for all speakers. It adds about 3 ms of latency.',
    smoothingMs: 0,
  },
  {
    ...DECIBELS,
    ...CEILINGS_DB,
    id: 'ceiling',
    name: 'Ceiling',
    group: 'Limiter',
    needs: 'limiter',
    description: 'The highest true peak that the limiter lets out.',
    default: -1,
  },
] as const satisfies readonly Parameter[];
