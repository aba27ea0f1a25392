import { AUTO_PRESET } from '../../dsp-ts/offline/advice.ts';
import { defaultValues } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS, type Preset } from '../../dsp-ts/settings/presets.ts';
import { encodingOfState, settingsIn, valuesOf } from '../../dsp-ts/settings/state.ts';
import { applySetting } from '../../dsp-ts/settings/values.ts';
import { suggestion } from '../../dsp-ts/suggestion.ts';
import { about } from '../errors.ts';
import { exists } from '../platform/file-system/calls.ts';
import { presetFolder, readPresetFile, userPresetNames, userPresetPath } from './preset-folder.ts';

export function settingsInFile(bytes: Buffer): Readonly<Record<string, unknown>> {
  return settingsIn(new TextDecoder(encodingOfState(bytes)).decode(bytes));
}

/** In any letter case, but the exact name wins. */
function readUserPreset(typed: string): Buffer | undefined {
  const exact = readPresetFile(userPresetPath(typed));
  const name = exact ? undefined : userPresetNames().find((other) => other.toLowerCase() === typed.toLowerCase());
  return name === undefined ? exact : readPresetFile(userPresetPath(name));
}

const readOwnPreset = (typed: string): Buffer | undefined =>
  readPresetFile(typed) ?? readUserPreset(typed) ?? readUserPreset(typed.replace(/\.json$/i, ''));

/** In 0.2.0 these names could only mean a file or a user's preset, so those still come first. */
const NEWER_NAMES = ['music', 'ambience', AUTO_PRESET];

const yieldsToOwn = (name: string): boolean => NEWER_NAMES.includes(name.toLowerCase()) && !!readOwnPreset(name);

export const meansAuto = (name: string): boolean => name.toLowerCase() === AUTO_PRESET && !yieldsToOwn(name);

export const factoryPreset = (typed: string): Preset | undefined =>
  yieldsToOwn(typed) ? undefined : PRESETS.find(({ name }) => name === typed.toLowerCase());

/** True if the user has a preset of this name, which only NAME.json reaches. */
export const isHiddenByFactory = (name: string): boolean =>
  !!factoryPreset(name) && [name, name.toLowerCase()].some((each) => exists(userPresetPath(each)));

export function presetValues(nameOrPath: string): Float64Array {
  return about(`preset ${nameOrPath}`, () => {
    const factory = factoryPreset(nameOrPath);
    if (factory) return valuesOf(factory.parameters);
    const bytes = readOwnPreset(nameOrPath);
    if (bytes) return valuesOf(settingsInFile(bytes));
    const names = PRESETS.map(({ name }) => name);
    const hint = suggestion(nameOrPath, [...names, ...userPresetNames()]);
    throw new Error(`it is neither a file nor one of ${names.join(', ')}, nor a preset in ${presetFolder()}${hint}`);
  });
}

/** The value of every parameter: the preset's, with each `id=value` on top. */
export function resolveSettings(preset: string, assignments: readonly string[]): Float64Array {
  return withAssignments(presetValues(preset), assignments);
}

/** Each `id=value` as a pair. Throws unless all can be set. */
export function readAssignments(assignments: readonly string[]): [string, string][] {
  return assignments.map((assignment) =>
    about(`--set ${assignment}`, () => {
      const split = assignment.indexOf('=');
      if (split < 0) throw new Error('write it as id=value');
      const pair: [string, string] = [assignment.slice(0, split).trim(), assignment.slice(split + 1)];
      applySetting(defaultValues(), ...pair);
      return pair;
    }),
  );
}

export function withAssignments(preset: Float64Array, assignments: readonly string[]): Float64Array {
  const values = preset.slice();
  for (const [id, setting] of readAssignments(assignments)) applySetting(values, id, setting);
  return values;
}
