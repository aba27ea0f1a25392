// The tables of dsp-ts, laid out for people: the command prints them, and the manual holds them.

import { LAYOUTS, wavChannelMask } from '../../dsp-ts/layouts.ts';
import { isContinuation } from '../../dsp-ts/settings/groups/more-layouts.ts';
import { PARAMETERS, type Parameter, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS, type Preset } from '../../dsp-ts/settings/presets.ts';
import { describeRange, formatValue, withContinuation } from '../../dsp-ts/settings/values.ts';
import { maskText } from '../speakers/identify.ts';
import type { Table } from '../terminal/messages.ts';

export const SPEAKER_PLACEHOLDER = 'SPEAKER';

/** The controls of the first speaker stand for those of all, and a list takes in its continuation. */
const shownIn = (ofGroup: string): Parameter[] =>
  PARAMETERS.filter(
    ({ id, group }) => group === ofGroup && !isContinuation(id) && (group !== SPEAKER_GROUP || id.endsWith('-l')),
  ).map(withContinuation);

const needText = ({ needs }: Parameter): string => (needs ? `Needs ${needs}.` : '');

/** What most of a group needs, if all of it needs something. Its rows name only what differs. */
export function sharedNeedText(group: string): string {
  const texts = shownIn(group).map(needText);
  const shared = texts.find(
    (text) => 2 * texts.filter((other) => other === text).length >= texts.length && texts.length > 2,
  );
  return texts.includes('') ? '' : (shared ?? '');
}

export function parameterRows(group: string): Table {
  return [
    ['Id', 'Values', 'Default', 'Effect'],
    ...shownIn(group).map((parameter) => [
      parameter.id.replace(/-l$/, `-${SPEAKER_PLACEHOLDER}`),
      describeRange(parameter),
      formatValue(parameter, parameter.default),
      `${parameter.description} ${needText(parameter).replace(sharedNeedText(group), '')}`.trim(),
    ]),
  ];
}

export function presetRows(presets: readonly Preset[] = PRESETS): Table {
  return [
    ['Preset', 'Use', 'Settings'],
    ...presets.map(({ name, description, parameters }) => [
      name,
      description,
      Object.entries(parameters)
        .map(([id, setting]) => `${id}=${setting}`)
        .join(' ') || 'the defaults',
    ]),
  ];
}

export function layoutRows(): Table {
  return [
    ['Layout', 'Channels', 'WAV mask', 'Channel order'],
    ...LAYOUTS.map((layout) => [
      layout.name,
      String(layout.speakers.length),
      maskText(wavChannelMask(layout)),
      layout.speakers.join(' '),
    ]),
  ];
}
