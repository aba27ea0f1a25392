import { parseNumber } from '../../dsp-ts/settings/values.ts';

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly unit: string;
}

export function rangeText({ min, max, unit }: Range): string {
  return `${min} to ${max} ${unit}`.trim();
}

/** An option's value, or an error that says what the option takes. */
export function readNumber(option: string, range: Range, typed: string): number {
  const value = parseNumber(typed, range.unit);
  if (value >= range.min && value <= range.max) return value;
  throw new Error(`${option} takes ${rangeText(range)}, not ${JSON.stringify(typed)}`);
}
