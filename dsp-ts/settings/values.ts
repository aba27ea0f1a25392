import { suggestion } from '../suggestion.ts';
import { LATENCIES, type Latency } from '../timing.ts';
import { CONTINUATIONS } from './groups/more-layouts.ts';
import { PARAMETERS, type Parameter, parameterIndex } from './parameters.ts';

/** A value as a preset holds it or a user types it: -3, "-3 dB", true, "on" or "fold-down". */
export type Setting = number | boolean | string;

/** By id. */
export type Settings = Readonly<Record<string, Setting>>;

const SWITCH_WORDS = ['false', 'true', '0', '1'];
const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(\D*)$/;

export function formatValue(parameter: Parameter, value: number): string {
  if (parameter.kind !== 'number') {
    const option = parameter.options[value];
    return parameter.unit && option !== 'off' ? `${option} ${parameter.unit}` : option;
  }
  const rounded = Number(value.toFixed(parameter.decimals));
  if (parameter.offAtMinimum && rounded <= parameter.min) return 'off';
  return `${rounded.toFixed(parameter.decimals)} ${parameter.unit}`.trim();
}

export function describeRange(parameter: Parameter): string {
  if (parameter.kind !== 'number')
    return `${parameter.options.slice(0, -1).join(', ')} or ${formatValue(parameter, parameter.max)}`;
  return `${parameter.min}${parameter.offAtMinimum ? ' (off)' : ''} to ${parameter.max} ${parameter.unit}`.trim();
}

export function chosenLatency(values: Float64Array): Latency {
  return LATENCIES[values[parameterIndex('latency')]];
}

/** A choice with the options of its continuation too, if it has one. */
export function withContinuation(parameter: Parameter): Parameter {
  const continuation = CONTINUATIONS[parameter.id];
  if (!continuation || parameter.kind !== 'choice') return parameter;
  return {
    ...parameter,
    options: [...parameter.options, ...continuation.options.slice(1)],
    max: parameter.max + continuation.max,
  };
}

/** A parameter's value as `withContinuation` counts it. */
export function wholeValue(values: Float64Array, index: number): number {
  const continuation = CONTINUATIONS[PARAMETERS[index].id];
  const further = continuation && values[index] === 0 ? values[parameterIndex(continuation.id)] : 0;
  return further > 0 ? PARAMETERS[index].max + further : values[index];
}

/** Writes one setting into an array of values, or throws an error that says what the parameter takes. */
export function applySetting(values: Float64Array, id: string, setting: unknown): void {
  const index = PARAMETERS.findIndex((parameter) => parameter.id === id.toLowerCase());
  if (index < 0) {
    const ids = PARAMETERS.map((parameter) => parameter.id);
    throw new Error(`unknown parameter ${JSON.stringify(id)}${suggestion(id, ids)}`);
  }
  const parameter = PARAMETERS[index];
  const value = readSetting(withContinuation(parameter), setting);
  const continuation = CONTINUATIONS[parameter.id];
  values[index] = value > parameter.max ? 0 : value;
  if (continuation && value > parameter.max) values[parameterIndex(continuation.id)] = value - parameter.max;
}

/** Throws an error that says what the parameter takes. */
export function readSetting(parameter: Parameter, setting: unknown): number {
  const value = typeof setting === 'object' ? Number.NaN : parseValue(parameter, String(setting).trim().toLowerCase());
  if (value >= parameter.min && value <= parameter.max) return value;
  const hint = parameter.kind === 'choice' && typeof setting === 'string' ? suggestion(setting, parameter.options) : '';
  throw new Error(`${parameter.id} takes ${describeRange(parameter)}, not ${JSON.stringify(setting)}${hint}`);
}

/** A value as a preset file holds it. */
export function settingOf(parameter: Parameter, value: number): Setting {
  if (parameter.kind === 'number') return value;
  return parameter.kind === 'switch' ? value === 1 : parameter.options[value];
}

/** Text that makes no sense gives a value outside the parameter's range. */
function parseValue(parameter: Parameter, text: string): number {
  if (parameter.kind === 'switch' && SWITCH_WORDS.includes(text)) return SWITCH_WORDS.indexOf(text) % 2;
  if (parameter.kind === 'choice' && parameter.unit && text !== 'off') {
    return parameter.options.map(Number).indexOf(parseNumber(text, parameter.unit));
  }
  // A layout such as 5.0 reads "5" once it has been a JSON number.
  if (parameter.kind !== 'number') return parameter.options.findIndex((name) => name === text || name === `${text}.0`);
  if (parameter.offAtMinimum && text === 'off') return parameter.min;
  return parseNumber(text, parameter.unit);
}

/** A number as people type it, with or without its unit. NaN if it is none. */
export function parseNumber(typed: string, unit: string): number {
  const text = typed.trim().toLowerCase().replace('−', '-');
  // A comma before three digits could as well mark thousands, unless only a zero precedes it.
  const match = NUMBER_AND_UNIT.exec(text.replace(/(?:^([+-]?0),|,(?!\d{3}))/, '$1.'));
  return match ? Number(match[1]) * factorOf(match[2].trim(), unit) : Number.NaN;
}

/** How many of the parameter's unit a typed one is. */
function factorOf(typed: string, unit: string): number {
  if (typed === '' || typed === unit.toLowerCase() || (unit === 'deg' && typed === '°')) return 1;
  const thousands = unit === 'Hz' ? ['k', 'khz'] : unit === 'ms' ? ['s'] : [];
  return thousands.includes(typed) ? 1000 : Number.NaN;
}
