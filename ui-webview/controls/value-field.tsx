import { useSignal } from '@preact/signals';
import type { JSX, Ref } from 'preact';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { readSetting } from '../../dsp-ts/settings/values.ts';
import { set } from '../state/edits.ts';
import { attempt } from '../state/problem.ts';
import { values } from '../state/values.ts';
import { valueText } from '../text.ts';

interface Props {
  readonly index: number;
  readonly field: Ref<HTMLInputElement>;
  /** Called after Enter or Escape. */
  onLeave(): void;
}

/** A parameter's value as text, which can be typed over. */
export function ValueField({ index, field, onLeave }: Props): JSX.Element {
  const parameter = PARAMETERS[index];
  const typed = useSignal<string | undefined>(undefined);

  function commit(): void {
    const text = typed.value?.trim();
    typed.value = undefined;
    if (text) attempt(`${parameter.name} is unchanged`, () => set(index, readSetting(parameter, text)));
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Escape') typed.value = undefined;
    if (key === 'Escape' || key === 'Enter') onLeave();
  }

  return (
    <input
      ref={field}
      class="value"
      type="text"
      tabIndex={-1}
      spellcheck={false}
      aria-label={`${parameter.name}, typed`}
      value={typed.value ?? valueText(parameter, values[index].value)}
      onMouseDown={(event) => {
        if (document.activeElement === event.currentTarget) return;
        event.preventDefault();
        event.currentTarget.focus();
      }}
      onFocus={({ currentTarget }) => currentTarget.select()}
      onInput={({ currentTarget }) => {
        typed.value = currentTarget.value;
      }}
      onKeyDown={onKeyDown}
      onBlur={({ currentTarget }) => {
        currentTarget.setSelectionRange(0, 0);
        commit();
      }}
    />
  );
}
