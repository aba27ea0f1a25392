// The control for each kind of row in the parameter table.

import type { JSX } from 'preact';
import { CONTINUATIONS } from '../../dsp-ts/settings/groups/more-layouts.ts';
import type { SteppedParameter } from '../../dsp-ts/settings/parameter-kinds.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { formatValue, wholeValue, withContinuation } from '../../dsp-ts/settings/values.ts';
import { edit, set } from '../state/edits.ts';
import { whyIdle } from '../state/in-use.ts';
import { allValues, values } from '../state/values.ts';
import { labelOf, tipOf } from '../text.ts';
import { Knob } from './knob.tsx';
import { Options } from './options.tsx';
import { tip } from './tooltip.tsx';

export function Choice({ id }: { id: ParameterId }): JSX.Element {
  const index = parameterIndex(id);
  const parameter = PARAMETERS[index] as SteppedParameter;
  const whole = withContinuation(parameter) as SteppedParameter;
  const continuation = CONTINUATIONS[id];
  const reason = whyIdle[index].value;
  const chosen = continuation ? wholeValue(allValues(), index) : values[index].value;
  const choose = (option: number): void => {
    const changes = new Map([[index, option > parameter.max ? 0 : option]]);
    if (continuation) changes.set(parameterIndex(continuation.id), Math.max(0, option - parameter.max));
    edit({ values: changes });
  };
  return (
    <Options
      name={parameter.name}
      description={tipOf(parameter, reason)}
      idle={reason !== ''}
      options={whole.options.map((_, option) => formatValue(whole, option))}
      chosen={chosen}
      onChoose={choose}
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
      data-idle={whyIdle[index].value !== ''}
      {...tip(tipOf(PARAMETERS[index], whyIdle[index].value))}
      onClick={() => set(index, on ? 0 : 1)}
    >
      {text}
    </button>
  );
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
