// Between a number's plain value and its control's travel, from 0 to 1.

import { clamp } from '../../dsp-ts/blocks/units.ts';
import type { NumberParameter } from '../../dsp-ts/settings/parameter-kinds.ts';

export function travelOf({ taper, min, max }: NumberParameter, value: number): number {
  return taper === 'logarithmic' ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

/** Rounded as it is shown, so that what reads 0.0 dB is 0 dB. */
export function valueAt(parameter: NumberParameter, travel: number): number {
  const { taper, min, max } = parameter;
  return shown(parameter, taper === 'logarithmic' ? min * (max / min) ** travel : min + (max - min) * travel);
}

/** Moves by a share of the travel, and at least by the last digit. */
export function stepped(parameter: NumberParameter, value: number, direction: number, share: number): number {
  const next = valueAt(parameter, travelOf(parameter, value) + direction * share);
  const least = shown(parameter, value + direction * 10 ** -parameter.decimals);
  return direction > 0 ? Math.max(next, least) : Math.min(next, least);
}

function shown({ decimals, min, max }: NumberParameter, value: number): number {
  return clamp(Number(value.toFixed(decimals)) + 0, min, max);
}
