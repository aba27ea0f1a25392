// A few options side by side, or many in a menu.

import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { optionText } from '../text.ts';
import { tip } from './tooltip.tsx';

const MOST_SEGMENTS = 4;

interface Props {
  readonly name: string;
  readonly description: string;
  readonly options: readonly string[];
  readonly chosen: number;
  /** True while it has no effect. */
  readonly idle?: boolean;
  onChoose(option: number): void;
}

export function Options(props: Props): JSX.Element {
  return props.options.length > MOST_SEGMENTS ? <Menu {...props} /> : <Segments {...props} />;
}

function Segments({ name, description, options, chosen, idle, onChoose }: Props): JSX.Element {
  const group = useId();
  return (
    <div class="segments" data-idle={idle} role="radiogroup" aria-label={name} {...tip(description)}>
      {options.map((option, i) => (
        <label key={option} class={i === chosen ? 'chosen' : ''}>
          <input type="radio" name={group} checked={i === chosen} onChange={() => onChoose(i)} />
          {optionText(option)}
        </label>
      ))}
    </div>
  );
}

export function Menu({ name, description, options, chosen, idle, onChoose }: Props): JSX.Element {
  return (
    <select
      data-idle={idle}
      aria-label={name}
      {...tip(description)}
      value={options[chosen]}
      onChange={({ currentTarget }) => onChoose(currentTarget.selectedIndex)}
    >
      {options.map((option) => (
        <option key={option} value={option}>
          {optionText(option)}
        </option>
      ))}
    </select>
  );
}
