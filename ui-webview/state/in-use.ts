// Which controls act now, by what each parameter says it needs.

import { computed } from '@preact/signals';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { HOLD_GROUP } from '../../dsp-ts/settings/groups/hold.ts';
import { idleReasons } from '../../dsp-ts/settings/needs.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { reasonText } from '../text.ts';
import { decodes, encodes, setup } from './setup.ts';
import { allValues, numberOf, optionOf } from './values.ts';

const reasons = computed(() => idleReasons(setup.value?.input ?? STEREO, setup.value?.output ?? STEREO, allValues()));

/** By index: why a control does nothing, or '' if it acts. Each is a signal, so only a change redraws its control. */
export const whyIdle = PARAMETERS.map((_, index) => computed(() => reasonText(reasons.value[index] ?? '')));

const acts = (id: ParameterId): boolean => whyIdle[parameterIndex(id)].value === '';

/** By the title of a section that belongs to one method: whether the signal chain plays that method now. */
export const inUse = computed(
  (): Readonly<Record<string, boolean | undefined>> => ({
    'Classic centre': acts('classic-time'),
    Spread: acts('spread-depth') || acts('spread-centre-level'),
    Object: acts('object-x'),
    'Mono bands': acts('bands-depth'),
    'Mono room': acts('room-time'),
    [HOLD_GROUP]: acts('room-correlation'),
    'Lt/Rt in': decodes.value,
    'Lt/Rt out': encodes.value,
    Widener: acts('widen-corner') && numberOf('widen-mix') > 0,
    'Subwoofer in 2.1': acts('subwoofer-crossover'),
    Limiter: acts('ceiling'),
  }),
);

/** The option that each of those groups belongs to. The object and the hold have their own switches among them. */
const CHOICES: Readonly<Record<string, readonly [ParameterId, string]>> = {
  'Classic centre': ['method', 'classic'],
  Spread: ['method', 'spread'],
  Object: ['method', 'spread'],
  'Mono bands': ['mono-method', 'bands'],
  'Mono room': ['mono-method', 'room'],
  [HOLD_GROUP]: ['mono-method', 'room'],
};

/** True if a group's method plays, or is chosen and would play with another source or layout. */
export function isChosen(group: string): boolean {
  const choice = CHOICES[group];
  return inUse.value[group] === true || (choice !== undefined && optionOf(choice[0]) === choice[1]);
}
