import { computed, signal } from '@preact/signals';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS, type Preset } from '../../dsp-ts/settings/presets.ts';
import { encodingOfState, settingsIn, valuesOf, writeState } from '../../dsp-ts/settings/state.ts';
import { edit } from './edits.ts';
import { send } from './link.ts';
import { note, notes } from './notes.ts';
import { attempt, forgetProblem } from './problem.ts';
import { differs, ENCODE, type Sound, soundWith, valuesOfPreset } from './scope.ts';
import { allValues, values } from './values.ts';

export const userPresets = signal<{ readonly folder: string; readonly names: readonly string[] }>({
  folder: '',
  names: [],
});

export const userNames = computed(() =>
  [...userPresets.value.names].sort((a, b) => a.localeCompare(b, 'en', { numeric: true })),
);

const encoding = (): boolean => values[ENCODE].value === 1;

/** True once the settings are no longer those of the preset. */
export const modified = computed(() =>
  [...valuesOfPreset(notes.value.preset.sound, encoding())].some(([index, value]) =>
    differs(index, value, values[index].value),
  ),
);

/** `own` is true for a user's preset. */
type Entry = readonly [name: string, own: boolean];

const factoryPreset = (name: string): Preset | undefined => PRESETS.find((preset) => preset.name === name);

export function isCurrent(name: string, own: boolean): boolean {
  const { preset } = notes.value;
  return name === preset.name && own === (preset.own ?? !factoryPreset(name));
}

/** What was sent to be saved, by name, until the host confirms it. */
const saving = new Map<string, Sound>();

/** By a preset's name: those who wait to read its file, without loading it. */
const readers = new Map<string, ((ids: readonly string[]) => void)[]>();

/** The preset that was stepped to, until it has loaded. If it never does, the next step goes on from there. */
let steppedTo: Entry | undefined;

const idsOf = (settings: object): string[] => Object.keys(settings).map((id) => id.toLowerCase());

const settingsOf = (bytes: ArrayBuffer): Record<string, unknown> =>
  settingsIn(new TextDecoder(encodingOfState(new Uint8Array(bytes))).decode(bytes));

function load(name: string, settings: Readonly<Record<string, unknown>>, own?: true): void {
  const sound = soundWith(valuesOf(settings), idsOf(settings));
  steppedTo = undefined;
  edit({ values: valuesOfPreset(sound, encoding()), notes: { preset: { name, sound, own } } });
}

export function choosePreset(name: string, own = false): void {
  const factory = own ? undefined : factoryPreset(name);
  forgetProblem();
  answerReaders(name, []);
  if (factory) load(name, factory.parameters);
  else send({ type: 'loadPreset', name });
}

export function stepPreset(step: 1 | -1): void {
  const entries = [
    ...PRESETS.map(({ name }): Entry => [name, false]),
    ...userNames.peek().map((name): Entry => [name, true]),
  ];
  const place = entries.findIndex((entry) => (steppedTo ? `${entry}` === `${steppedTo}` : isCurrent(...entry)));
  steppedTo = entries[((place < 0 ? Math.min(step, 0) : place + step) + entries.length) % entries.length];
  choosePreset(...steppedTo);
}

export function takePresetFile(name: string, bytes: ArrayBuffer): void {
  attempt(`The preset “${name}” was not loaded`, () => load(name, settingsOf(bytes), true));
}

/** The ids in a user's preset; none if it can't be read. */
export function idsNamedIn(name: string): Promise<readonly string[]> {
  return new Promise((resolve) => {
    const waiting = readers.get(name);
    readers.set(name, [...(waiting ?? []), resolve]);
    if (!waiting) send({ type: 'loadPreset', name });
  });
}

function answerReaders(name: string, ids: readonly string[]): void {
  for (const resolve of readers.get(name) ?? []) resolve(ids);
  readers.delete(name);
}

/** A host that can't read a file reports only a problem. */
export function stopReading(): void {
  for (const name of [...readers.keys()]) answerReaders(name, []);
}

/** The host's answer to `loadPreset`. */
export function takeUserPreset(name: string, bytes: ArrayBuffer): void {
  if (!readers.has(name)) {
    takePresetFile(name, bytes);
    return;
  }
  try {
    answerReaders(name, idsOf(settingsOf(bytes)));
  } catch {
    answerReaders(name, []);
  }
}

/** Why a new preset can't have this name, or nothing. */
export function faultOfName(name: string): string {
  if (factoryPreset(name.toLowerCase()) || name.toLowerCase() === 'auto') return 'A factory preset has that name.';
  return /^\.|[/\\\p{Cc}]/u.test(name) ? 'A name can’t start with a dot, or hold a slash.' : '';
}

/** `included` are the indices of the session's settings that it is to name. */
export function savePreset(name: string, included: readonly number[]): void {
  const sound = soundWith(
    allValues(),
    included.map((index) => PARAMETERS[index].id),
  );
  forgetProblem();
  saving.set(name, sound);
  send({ type: 'savePreset', name, text: writeState(sound), replace: userNames.peek().includes(name) });
}

export function takeSaved(name: string): void {
  const sound = saving.get(name);
  if (sound) note({ preset: { name, sound, own: true } });
  saving.delete(name);
}

export function deletePreset(name: string): void {
  forgetProblem();
  send({ type: 'deletePreset', name });
}
