import { computed, signal } from '@preact/signals';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { encodingOfState, settingsIn, valuesOf, writeState } from '../../dsp-ts/settings/state.ts';
import { edit } from './edits.ts';
import { send } from './link.ts';
import { note, notes } from './notes.ts';
import { attempt } from './problem.ts';
import { differs, type Sound, soundOf, valuesOfSound } from './scope.ts';
import { allValues, values } from './values.ts';

export const userPresets = signal<{ readonly folder: string; readonly names: readonly string[] }>({
  folder: '',
  names: [],
});

export const userNames = computed(() =>
  [...userPresets.value.names].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
);

/** True once the sound is no longer that of the preset. */
export const modified = computed(() =>
  [...valuesOfSound(notes.value.preset.sound)].some(([index, value]) => differs(index, value, values[index].value)),
);

/** What was sent to be saved, by name, until the host confirms it. */
const saving = new Map<string, Sound>();

/** The preset that was stepped to, until it has loaded. If it never does, the next step goes on from there. */
let steppedTo: string | undefined;

function load(name: string, settings: Readonly<Record<string, unknown>>): void {
  const loaded = valuesOf(settings);
  steppedTo = undefined;
  const sound = soundOf(loaded);
  const changes = valuesOfSound(sound);
  const named = Object.keys(settings).map((id) => id.toLowerCase());
  for (const [index, { id }] of PARAMETERS.entries()) if (named.includes(id)) changes.set(index, loaded[index]);
  edit({ values: changes, notes: { preset: { name, sound } } });
}

/** A factory preset wins over a file of its name, as it does for the command. */
export function choosePreset(name: string): void {
  const factory = PRESETS.find((preset) => preset.name === name);
  if (factory) load(name, factory.parameters);
  else send({ type: 'loadPreset', name });
}

export function stepPreset(step: 1 | -1): void {
  const names = [...new Set([...PRESETS.map(({ name }) => name), ...userNames.peek()])];
  const place = names.indexOf(steppedTo ?? notes.peek().preset.name);
  steppedTo = names[((place < 0 ? Math.min(step, 0) : place + step) + names.length) % names.length];
  choosePreset(steppedTo);
}

export function takePresetFile(name: string, bytes: ArrayBuffer): void {
  attempt(`The preset “${name}” was not loaded`, () => {
    load(name, settingsIn(new TextDecoder(encodingOfState(new Uint8Array(bytes))).decode(bytes)));
  });
}

/** Why a preset can't be saved under this name, or nothing. */
export function faultOfName(name: string): string {
  if (PRESETS.some((preset) => preset.name === name.toLowerCase())) return 'A factory preset has that name.';
  return /^\.|[/\\\p{Cc}]/u.test(name) ? 'A name can’t start with a dot, or hold a slash.' : '';
}

export function savePreset(name: string): void {
  const sound = soundOf(allValues());
  saving.set(name, sound);
  send({ type: 'savePreset', name, text: writeState(sound), replace: userNames.peek().includes(name) });
}

export function takeSaved(name: string): void {
  const sound = saving.get(name);
  if (sound) note({ preset: { name, sound } });
  saving.delete(name);
}
