import { SPEAKERS, type Speaker } from '../layouts.ts';

interface Described {
  /** Frozen: presets, saved state and, through a hash, host automation refer to it. */
  readonly id: string;
  readonly name: string;
  readonly group: string;
  readonly description: string;
  /** How long a change takes. It never takes less than one internal block. */
  readonly smoothingMs: number;
}

export interface NumberParameter extends Described {
  readonly kind: 'number';
  readonly unit: 'dB' | '%' | 'Hz';
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly decimals: number;
  readonly taper: 'linear' | 'logarithmic';
  /** The minimum means silence, and reads "off". */
  readonly offAtMinimum: boolean;
}

/** Its value is an index into `options`. A switch is stored as a boolean, a choice as the option's name. */
export interface SteppedParameter extends Described {
  readonly kind: 'switch' | 'choice';
  readonly options: readonly string[];
  readonly min: 0;
  readonly max: number;
  readonly default: number;
}

export type Parameter = NumberParameter | SteppedParameter;

const CONTINUOUS = { kind: 'number', taper: 'linear', offAtMinimum: false, smoothingMs: 20 } as const;
const PERCENT = { ...CONTINUOUS, unit: '%', decimals: 0 } as const;
const DECIBELS = { ...CONTINUOUS, unit: 'dB', decimals: 1, default: 0 } as const;
const SWITCH = { kind: 'switch', options: ['off', 'on'], min: 0, max: 1, default: 0, smoothingMs: 20 } as const;

const MAIN_PARAMETERS = [
  {
    ...PERCENT,
    id: 'centre-amount',
    name: 'Centre amount',
    group: 'Centre',
    description: 'How much of the centred sound moves to C. The rest stays a phantom between L and R.',
    min: 0,
    max: 100,
    default: 100,
  },
  {
    ...PERCENT,
    id: 'centre-width',
    name: 'Centre width',
    group: 'Centre',
    description: 'The share of the stereo image that counts as centred.',
    min: 5,
    max: 100,
    default: 25,
    smoothingMs: 60,
  },
  {
    ...DECIBELS,
    id: 'dialogue-level',
    name: 'Dialogue level',
    group: 'Centre',
    description: 'Raises or lowers centred sound in the speech band. It changes the fold-down too.',
    min: -12,
    max: 12,
  },
  {
    ...PERCENT,
    id: 'surround-amount',
    name: 'Surround amount',
    group: 'Space',
    description: 'How much ambience goes to the surround, rear and wide speakers.',
    min: 0,
    max: 200,
    default: 100,
  },
  {
    ...PERCENT,
    id: 'front-rear-balance',
    name: 'Front/rear balance',
    group: 'Space',
    description: 'Below 0 draws the ambience forward. Above 0 moves it back, and off-centre sources with it.',
    min: -100,
    max: 100,
    default: 0,
  },
  {
    ...PERCENT,
    id: 'height-amount',
    name: 'Height amount',
    group: 'Space',
    description: 'How much ambience goes to the top speakers.',
    min: 0,
    max: 200,
    default: 100,
  },
  {
    ...DECIBELS,
    id: 'lfe-level',
    name: 'LFE level',
    group: 'Bass',
    description: 'The level of the bass of L + R that is added to the LFE channel.',
    min: -60,
    max: 6,
    default: -18,
    offAtMinimum: true,
  },
  {
    ...CONTINUOUS,
    id: 'lfe-crossover',
    name: 'LFE crossover',
    group: 'Bass',
    description: 'The upper limit of the LFE channel, and the lower limit of the others when bass is redirected.',
    unit: 'Hz',
    min: 40,
    max: 200,
    default: 80,
    decimals: 0,
    taper: 'logarithmic',
    smoothingMs: 200,
  },
  {
    ...SWITCH,
    id: 'bass-redirect',
    name: 'Redirect bass',
    group: 'Bass',
    description: 'Moves the bass of the other speakers to the LFE channel, where the fold-down misses it.',
    smoothingMs: 100,
  },
  {
    ...DECIBELS,
    id: 'output-gain',
    name: 'Output gain',
    group: 'Output',
    description: 'The level of all speakers.',
    min: -24,
    max: 12,
  },
  {
    ...SWITCH,
    id: 'exact-downmix',
    name: 'Exact downmix',
    group: 'Output',
    description: 'On, the fold-down returns the input. Off, L and R keep the loudness instead.',
    default: 1,
  },
  {
    kind: 'choice',
    id: 'monitor',
    name: 'Monitor',
    group: 'Output',
    description: 'Plays the speakers, or their stereo fold-down on L and R.',
    options: ['speakers', 'fold-down'],
    min: 0,
    max: 1,
    default: 0,
    smoothingMs: 0,
  },
  {
    ...SWITCH,
    id: 'bypass',
    name: 'Bypass',
    group: 'Output',
    description: 'Passes the input on, with the same latency.',
  },
] as const satisfies readonly Parameter[];

export const SPEAKER_GROUP = 'Speakers';

type SpeakerControl = 'trim' | 'mute' | 'solo';

export type ParameterId = (typeof MAIN_PARAMETERS)[number]['id'] | `${SpeakerControl}-${Lowercase<Speaker>}`;

export function speakerParameterId(control: SpeakerControl, speaker: Speaker): ParameterId {
  return `${control}-${speaker.toLowerCase() as Lowercase<Speaker>}`;
}

function speakerParameters(speaker: Speaker): Parameter[] {
  const described = (control: SpeakerControl, description: string): Omit<Described, 'smoothingMs'> => ({
    id: speakerParameterId(control, speaker),
    name: `${speaker} ${control}`,
    group: SPEAKER_GROUP,
    description,
  });
  return [
    { ...DECIBELS, ...described('trim', 'The level of one speaker.'), min: -24, max: 12 },
    { ...SWITCH, ...described('mute', 'Silences one speaker, also when it is soloed.') },
    { ...SWITCH, ...described('solo', 'Silences the speakers that are not soloed.') },
  ];
}

/** Host lists, saved state, the command's help and the manual all come from this table. */
export const PARAMETERS: readonly Parameter[] = [...MAIN_PARAMETERS, ...SPEAKERS.flatMap(speakerParameters)];

/** A parameter's place in every array of values. It may differ between releases, so it is never stored. */
export function parameterIndex(id: ParameterId): number {
  return PARAMETERS.findIndex((parameter) => parameter.id === id);
}

export function defaultValues(): Float64Array {
  return Float64Array.from(PARAMETERS, (parameter) => parameter.default);
}

/** The value that a choice has when `option` is chosen. */
export function optionIndex(id: ParameterId, option: string): number {
  const parameter = PARAMETERS[parameterIndex(id)];
  if (parameter.kind === 'number' || !parameter.options.includes(option)) throw new Error(`${id} has no ${option}`);
  return parameter.options.indexOf(option);
}
