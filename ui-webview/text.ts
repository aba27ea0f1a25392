// Values as the editor writes them.

import { PARAMETERS, type Parameter, type ParameterId, parameterIndex } from '../dsp-ts/settings/parameters.ts';
import { describeRange, formatValue } from '../dsp-ts/settings/values.ts';

const typeset = (text: string): string => text.replace(/-(?=\d)/g, '−').replace(/ deg\b/g, '°');

export function valueText(parameter: Parameter, value: number): string {
  return typeset(formatValue(parameter, value));
}

export function optionText(option: string): string {
  return typeset(option[0].toUpperCase() + option.slice(1));
}

/** Under its group's heading, "Room time" is just "Time". */
export function labelOf(index: number): string {
  const { name, group } = PARAMETERS[index];
  const [first, ...rest] = name.split(' ');
  const repeats = rest.length > 0 && group.toLowerCase().includes(first.toLowerCase());
  return repeats ? optionText(rest.join(' ')) : name;
}

/** The reason for which a control does nothing, with names in place of ids. */
export function reasonText(reason: string): string {
  return typeset(reason.replace(/`(.*?)`/g, (_, id: ParameterId) => PARAMETERS[parameterIndex(id)].name));
}

export function tipOf(parameter: Parameter, whyIdle: string): string {
  const idle = whyIdle && `No effect now, because ${whyIdle}.\n`;
  const description = idle + typeset(parameter.description.replace(/`(.*?)`/g, '“$1”'));
  if (parameter.kind !== 'number') return description;
  return `${description}\n${typeset(describeRange(parameter))}. Double-click for ${valueText(parameter, parameter.default)}.`;
}

/** One decimal, or a dash for what has no figure. */
export function figureText(value: number, sign: '+' | '' = ''): string {
  if (!Number.isFinite(value)) return '–';
  const rounded = Number(value.toFixed(1));
  return typeset(`${rounded > 0 ? sign : ''}${rounded.toFixed(1)}`);
}
