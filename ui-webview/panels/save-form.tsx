import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { wholeValue, withContinuation } from '../../dsp-ts/settings/values.ts';
import { whyIdle } from '../state/in-use.ts';
import { notes } from '../state/notes.ts';
import { faultOfName, idsNamedIn, isCurrent, savePreset, userNames, userPresets } from '../state/presets.ts';
import { SESSION_SETTINGS } from '../state/scope.ts';
import { allValues } from '../state/values.ts';
import { valueText } from '../text.ts';

const LONGEST_NAME = 60;

/** Saves the sound. It lists the session's settings that would be left out, and includes those that are ticked. */
export function SaveForm({ close }: { close(): void }): JSX.Element {
  const { preset } = notes.peek();
  const typed = useSignal(isCurrent(preset.name, true) && userNames.peek().includes(preset.name) ? preset.name : '');
  const name = typed.value.trim();
  const replaces = userNames.value.includes(name);
  const fault = replaces ? '' : faultOfName(name);

  // What the loaded preset names, or the one that is replaced, stays in unless the user unticks it.
  const reading = useMemo(() => (replaces ? idsNamedIn(name) : Promise.resolve([])), [name, replaces]);
  const inFile = useSignal<readonly string[]>([]);
  useEffect(() => void reading.then((ids) => (inFile.value = ids)), [reading]);
  const ticks = useSignal<Readonly<Record<string, boolean | undefined>>>({});
  const wasNamed = (index: number, ids: readonly string[]): boolean =>
    PARAMETERS[index].id in preset.sound || ids.includes(PARAMETERS[index].id);
  const isIncluded = (index: number, ids: readonly string[]): boolean => ticks.value[index] ?? wasNamed(index, ids);

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    close();
    const ids = await reading;
    savePreset(
      name,
      SESSION_SETTINGS.filter((index) => isIncluded(index, ids)),
    );
  }

  const values = allValues();
  const matters = (index: number): boolean =>
    wholeValue(values, index) !== PARAMETERS[index].default && whyIdle[index].value === '';
  const offered = SESSION_SETTINGS.filter((index) => matters(index) || wasNamed(index, inFile.value));
  return (
    <form onSubmit={submit}>
      {offered.length > 0 && (
        <fieldset class="session">
          <legend>A preset leaves these out. Tick to include:</legend>
          {offered.map((index) => (
            <label key={index}>
              <input
                type="checkbox"
                checked={isIncluded(index, inFile.value)}
                onChange={({ currentTarget }) => {
                  ticks.value = { ...ticks.value, [index]: currentTarget.checked };
                }}
              />
              {PARAMETERS[index].name}: {valueText(withContinuation(PARAMETERS[index]), wholeValue(values, index))}
            </label>
          ))}
        </fieldset>
      )}
      <input
        type="text"
        aria-label="Preset name"
        placeholder="A name for this sound"
        maxLength={LONGEST_NAME}
        spellcheck={false}
        value={typed.value}
        onInput={({ currentTarget }) => {
          typed.value = currentTarget.value;
        }}
      />
      <button type="submit" disabled={!name || fault !== ''}>
        {replaces ? 'Replace' : 'Save'}
      </button>
      <p class={fault ? 'fault' : ''}>{fault || userPresets.value.folder}</p>
    </form>
  );
}
