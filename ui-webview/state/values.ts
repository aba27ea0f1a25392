// The parameters' values as the editor shows them, and the gestures that carry its edits to the host.

import { signal } from '@preact/signals';
import { clamp } from '../../dsp-ts/blocks/units.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { formatValue } from '../../dsp-ts/settings/values.ts';
import { send } from './link.ts';

/** In the order of the table. */
export const values = PARAMETERS.map((parameter) => signal(parameter.default));

let changesSent = 0;
const lastChanges = PARAMETERS.map(() => 0);

export function numberOf(id: ParameterId): number {
  return values[parameterIndex(id)].value;
}

/** The option that a choice has. */
export function optionOf(id: ParameterId): string {
  return formatValue(PARAMETERS[parameterIndex(id)], numberOf(id));
}

export function allValues(): Float64Array {
  return Float64Array.from(values, ({ value }) => value);
}

function constrained(index: number, value: number): number {
  const { kind, min, max } = PARAMETERS[index];
  return clamp(kind === 'number' ? value : Math.round(value), min, max);
}

export function takeValues(byId: Readonly<Record<string, number | undefined>>, changesHeard: number): void {
  for (const [index, { id }] of PARAMETERS.entries()) {
    const value = byId[id];
    // A value that the host sent before it had taken all of the editor's changes is out of date.
    if (value !== undefined && lastChanges[index] <= changesHeard) values[index].value = constrained(index, value);
  }
}

export function sendGesture(type: 'begin' | 'end', index: number): void {
  send({ type, id: PARAMETERS[index].id });
}

export function sendChange(index: number, wanted: number): void {
  const value = constrained(index, wanted);
  if (value === values[index].peek()) return;
  values[index].value = value;
  lastChanges[index] = ++changesSent;
  send({ type: 'change', id: PARAMETERS[index].id, value });
}
