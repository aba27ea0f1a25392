// The factory presets as files for VST3 hosts. The build puts them in the bundle, where no host looks.

import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Below the build's folder. */
export const BUILT_PRESETS = 'Upstage.vst3/Contents/Resources/presets';

export const PRESET_EXTENSION = '.vstpreset';

/** A state with this field chooses the preset that it names. The plugins never save one. */
export const FACTORY_PRESET_FIELD = 'factoryPreset';

/** Hosts save a user's presets in the same folders. It leaves those alone, and gives any that have a factory name. */
export function installPresets(from: string, to: string): string[] {
  const names = readdirSync(from, { recursive: true, encoding: 'utf8' });
  const kept: string[] = [];
  for (const name of names.filter((entry) => entry.endsWith(PRESET_EXTENSION))) {
    const path = join(to, name);
    if (existsSync(path) && !readFileSync(path).includes(`"${FACTORY_PRESET_FIELD}":`)) {
      kept.push(path);
    } else {
      mkdirSync(dirname(path), { recursive: true });
      copyFileSync(join(from, name), path);
    }
  }
  return kept;
}
