import { type Parameter, SWITCH } from '../parameter-kinds.ts';

export const SPEECH_MUTE_PARAMETERS = [
  {
    ...SWITCH,
    id: 'speech-mute',
    name: 'Mute speech',
    group: 'Centre',
    description: 'Takes out what the solo plays, also when that is on. The rest is a guide M&E.',
  },
] as const satisfies readonly Parameter[];
