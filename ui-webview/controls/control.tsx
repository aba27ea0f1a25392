// The control for each kind of row in the parameter table.

import type { JSX } from 'preact';
import type { SteppedParameter } from '../../dsp-ts/settings/parameter-kinds.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { set } from '../state/edits.ts';
import { values } from '../state/values.ts';
import { optionText, tipOf } from '../text.ts';
import { Knob } from './knob.tsx';
import { Options } from './options.tsx';
import { tip } from './tooltip.tsx';

export function Choice({ id }: { id: ParameterId }): JSX.Element {
  const index = parameterIndex(id);
  const parameter = PARAMETERS[index] as SteppedParameter;
  return (
    <Options
      name={parameter.name}
      description={tipOf(parameter)}
      options={parameter.options}
      chosen={values[index].value}
      onChoose={(option) => set(index, option)}
    />
  );
}

export function Switch({ id, look, text }: { id: ParameterId; look: string; text?: string }): JSX.Element {
  const index = parameterIndex(id);
  const on = values[index].value === 1;
  return (
    <button
      type="button"
      class={look}
      role="switch"
      aria-checked={on}
      aria-label={PARAMETERS[index].name}
      {...tip(tipOf(PARAMETERS[index]))}
      onClick={() => set(index, on ? 0 : 1)}
    >
      {text}
    </button>
  );
}

/** Under its group's heading, "Room time" is just "Time". */
function labelOf(index: number): string {
  const { name, group } = PARAMETERS[index];
  const [first, ...rest] = name.split(' ');
  const repeats = rest.length > 0 && group.toLowerCase().includes(first.toLowerCase());
  return repeats ? optionText(rest.join(' ')) : name;
}

/** With its label above it. */
export function Control({ id }: { id: ParameterId }): JSX.Element {
  const index = parameterIndex(id);
  const { kind } = PARAMETERS[index];
  if (kind === 'number') return <Knob index={index} label={labelOf(index)} />;
  return (
    <div class={`control ${kind}`}>
      <span class="label" aria-hidden="true">
        {labelOf(index)}
      </span>
      {kind === 'switch' ? <Switch id={id} look="toggle" /> : <Choice id={id} />}
    </div>
  );
}
