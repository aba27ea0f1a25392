import { choice, type Parameter, PERCENT, SWITCH } from '../parameter-kinds.ts';

export const SPEECH_PARAMETERS = [
  {
    ...PERCENT,
    id: 'speech-focus',
    name: 'Speech focus',
    group: 'Centre',
    needs: 'steering or dialogue level',
    description: 'Blends from a centre that holds all centred sound to one that holds speech, which a model finds.',
    min: 0,
    max: 100,
    default: 0,
    smoothingMs: 60,
  },
  {
    ...SWITCH,
    id: 'speech-solo',
    name: 'Solo speech',
    group: 'Centre',
    description: 'Plays only what the model takes for speech.',
  },
  {
    ...choice('off', 'auto'),
    id: 'repair',
    name: 'Repair',
    group: 'Setup',
    needs: 'stereo in',
    description: 'Finds and corrects skew, a level imbalance, inverted polarity and a dead channel.',
  },
] as const satisfies readonly Parameter[];
