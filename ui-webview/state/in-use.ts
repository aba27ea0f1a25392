import { computed } from '@preact/signals';
import { MONO, SPEAKER } from '../../dsp-ts/layouts.ts';
import { HOLD_GROUP } from '../../dsp-ts/settings/groups/hold.ts';
import type { ParameterId } from '../../dsp-ts/settings/parameters.ts';
import { decodes, encodes, fromBed, layout, source } from './setup.ts';
import { numberOf, optionOf } from './values.ts';

/** For each group of parameters that belongs to one method: whether the signal chain plays that method now. */
export const inUse = computed((): Readonly<Record<string, boolean | undefined>> => {
  const toMono = layout.value === MONO;
  const method = toMono ? 'classic' : fromBed.value ? 'bed' : decodes.value ? 'matrix' : optionOf('method');
  const chosenMono = toMono ? 'off' : optionOf('mono-method');
  const monoMethod = chosenMono === 'auto' && source.value === MONO ? 'bands' : chosenMono;
  const feedsSubwoofer = layout.value.name === '2.1' && optionOf('subwoofer') !== 'off';
  return {
    'Classic centre': method === 'classic' && layout.value.has[SPEAKER.C],
    Spread: method === 'spread' || (method === 'bed' && layout.value !== source.value),
    Object: method === 'spread' && numberOf('object') === 1,
    'Mono bands': monoMethod === 'bands',
    'Mono room': monoMethod === 'room',
    [HOLD_GROUP]: monoMethod === 'room' && numberOf('room-hold') === 1,
    'Lt/Rt in': decodes.value,
    'Lt/Rt out': encodes.value,
    'Fold-down': decodes.value || encodes.value ? false : undefined,
    Widener: numberOf('widen-amount') > 0 && numberOf('widen-mix') > 0,
    'Subwoofer in 2.1': feedsSubwoofer,
    Limiter: numberOf('limiter') === 1,
  };
});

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
