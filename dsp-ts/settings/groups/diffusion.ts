import { type Parameter, PERCENT } from '../parameter-kinds.ts';

export const DIFFUSION_PARAMETERS = [
  {
    ...PERCENT,
    id: 'diffusion',
    name: 'Diffusion',
    group: 'Space',
    needs: 'added pairs',
    description: 'Takes the surrounds and heights from discrete to enveloping, by decorrelation.',
    min: 0,
    max: 100,
    default: 0,
  },
] as const satisfies readonly Parameter[];
