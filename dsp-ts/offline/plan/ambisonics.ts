// What a bounce makes of the setting `ambisonics`.

import { AMBISONIC_LAYOUTS, chosenOrder, outputsAreFree } from '../../ambisonics.ts';
import { findLayout, type Layout, MONO } from '../../layouts.ts';
import { parameterIndex } from '../../settings/parameters.ts';
import { applySetting } from '../../settings/values.ts';

/** What is written in place of the speakers. Undefined if it is off. */
export function ambisonicLayout(speakers: Layout, settings: Float64Array): Layout | undefined {
  if (chosenOrder(settings) === 0) return undefined;
  if (speakers === MONO) throw new Error('ambisonics needs a layout that is wider than mono');
  if (outputsAreFree(settings) && settings[parameterIndex('bypass')] === 0)
    return AMBISONIC_LAYOUTS[chosenOrder(settings) - 1];
  throw new Error('ambisonics encodes the speakers, so it needs monitor=speakers, matrix-encode=off and bypass=off');
}

/** Sets the values to encode these speakers, and gives a bus with room for any order. */
export function ambisonicBus(speakers: Layout, values: Float64Array): Layout {
  applySetting(values, 'monitor', 'speakers');
  applySetting(values, 'monitor-layout', speakers.name);
  return findLayout('9.1.6');
}
