import { SPEAKERS, type Speaker } from '../layouts.ts';
import { AMBIENCE_PARAMETERS } from './groups/ambience.ts';
import { AMBISONICS_PARAMETERS } from './groups/ambisonics.ts';
import { CLASSIC_PARAMETERS } from './groups/classic.ts';
import { DETECT_PARAMETERS } from './groups/detect.ts';
import { DIFFUSION_PARAMETERS } from './groups/diffusion.ts';
import { FOLD_PARAMETERS } from './groups/fold.ts';
import { HOLD_GROUP, HOLD_PARAMETERS } from './groups/hold.ts';
import { LIMITER_PARAMETERS } from './groups/limiter.ts';
import { MAIN_PARAMETERS } from './groups/main.ts';
import { MATRIX_PARAMETERS } from './groups/matrix.ts';
import { MONO_PARAMETERS } from './groups/mono.ts';
import { MORE_LAYOUT_PARAMETERS } from './groups/more-layouts.ts';
import { SETUP_PARAMETERS } from './groups/setup.ts';
import { HEIGHT_GROUP, SPACE_PARAMETERS, SURROUND_GROUP } from './groups/space.ts';
import { SPEECH_PARAMETERS } from './groups/speech.ts';
import { SPEECH_MUTE_PARAMETERS } from './groups/speech-mute.ts';
import { SPREAD_PARAMETERS } from './groups/spread.ts';
import { WIDEN_PARAMETERS } from './groups/widen.ts';
import { DECIBELS, type Described, type Parameter, SWITCH } from './parameter-kinds.ts';

export type { Parameter };

const FURTHER_PARAMETERS = [
  ...SETUP_PARAMETERS,
  ...CLASSIC_PARAMETERS,
  ...MONO_PARAMETERS,
  ...WIDEN_PARAMETERS,
  ...SPREAD_PARAMETERS,
  ...HOLD_PARAMETERS,
  ...SPEECH_PARAMETERS,
  ...FOLD_PARAMETERS,
  ...MORE_LAYOUT_PARAMETERS,
  ...MATRIX_PARAMETERS,
  ...DIFFUSION_PARAMETERS,
  ...LIMITER_PARAMETERS,
  ...DETECT_PARAMETERS,
  ...SPEECH_MUTE_PARAMETERS,
  ...SPACE_PARAMETERS,
  ...AMBISONICS_PARAMETERS,
  ...AMBIENCE_PARAMETERS,
] as const;

export const SPEAKER_GROUP = 'Speakers';

type SpeakerControl = 'trim' | 'mute' | 'solo';

export type ParameterId =
  (typeof MAIN_PARAMETERS | typeof FURTHER_PARAMETERS)[number]['id'] | `${SpeakerControl}-${Lowercase<Speaker>}`;

export function speakerParameterId(control: SpeakerControl, speaker: Speaker): ParameterId {
  return `${control}-${speaker.toLowerCase() as Lowercase<Speaker>}`;
}

function speakerParameters(speaker: Speaker): Parameter[] {
  const described = (control: SpeakerControl, description: string): Omit<Described, 'smoothingMs'> => ({
    id: speakerParameterId(control, speaker),
    name: `${speaker} ${control}`,
    group: SPEAKER_GROUP,
    needs: 'that speaker',
    description,
  });
  return [
    { ...DECIBELS, ...described('trim', 'The level of one speaker.'), min: -24, max: 12 },
    { ...SWITCH, ...described('mute', 'Silences one speaker, also when it is soloed.') },
    { ...SWITCH, ...described('solo', 'Silences the speakers that are not soloed.') },
  ];
}

/**
 * Host lists, saved state, the command's help and the manual all come from this table. New rows go at the end,
 * because Ardour stores automation by a parameter's place in the list.
 */
export const PARAMETERS: readonly Parameter[] = [
  ...MAIN_PARAMETERS,
  ...SPEAKERS.flatMap(speakerParameters),
  ...FURTHER_PARAMETERS,
];

const groupsOf = (...parameters: Parameter[]): string[] => parameters.map(({ group }) => group);

/** In the order for people: what a newcomer needs comes first, and the hold stands beside its room. */
export const GROUPS = [
  ...new Set([
    'Setup',
    'Centre',
    'Space',
    SURROUND_GROUP,
    HEIGHT_GROUP,
    ...groupsOf(...MAIN_PARAMETERS, ...CLASSIC_PARAMETERS, ...MONO_PARAMETERS),
    HOLD_GROUP,
    ...groupsOf(...FURTHER_PARAMETERS),
    SPEAKER_GROUP,
  ]),
];

/** A parameter's place in every array of values. */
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
