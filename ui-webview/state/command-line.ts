// The `render` command that gives what the editor plays.

import { type Layout, MONO } from '../../dsp-ts/layouts.ts';
import { Routing } from '../../dsp-ts/routing.ts';
import { isContinuation } from '../../dsp-ts/settings/groups/more-layouts.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { applySetting, wholeValue, withContinuation } from '../../dsp-ts/settings/values.ts';

/** A plugin passes over a setting that its buses can't follow, where the command would refuse it. */
function asPlayed(input: Layout, bus: Layout, given: Float64Array): Float64Array {
  const routing = new Routing(input, bus);
  routing.follow(given);
  const values = given.slice();
  const clear = (id: ParameterId): void => {
    values[parameterIndex(id)] = 0;
  };
  // To the command, `auto` is always the whole file.
  const source = routing.bed ?? routing.source;
  clear('source-more');
  applySetting(values, 'source', source === input ? 'auto' : source.name);
  if (!routing.bed) clear('source-detect');
  if (bus === MONO) clear('monitor');
  if (!routing.matrix.encodes) clear('matrix-encode');
  if (routing.ambisonicChannels === 0 || values[parameterIndex('bypass')] === 1) clear('ambisonics');
  return values;
}

/**
 * It names no preset, which a file could shadow. Ids, options and numbers hold only letters, digits and `+-.=`, so no
 * shell needs them quoted.
 */
export function commandLine(input: Layout, bus: Layout, given: Float64Array): string {
  const values = asPlayed(input, bus, given);
  const settings = PARAMETERS.map(withContinuation).flatMap((parameter, index) => {
    const value = wholeValue(values, index);
    if (value === parameter.default || isContinuation(parameter.id)) return [];
    return `--set ${parameter.id}=${parameter.kind === 'number' ? value : parameter.options[value]}`;
  });
  return ['upstage render in.wav out.wav --layout', bus.name, ...settings].join(' ');
}
