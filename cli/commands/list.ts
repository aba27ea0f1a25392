import { LAYOUTS, SPEAKERS, wavChannelMask } from '../../dsp-ts/layouts.ts';
import { GROUPS, PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS, PRESETS_BY_AGE, type Preset } from '../../dsp-ts/settings/presets.ts';
import { STATE_FORMAT, STATE_VERSION, valuesOf } from '../../dsp-ts/settings/state.ts';
import { mapUserPresets } from '../presets/preset-folder.ts';
import { isHiddenByFactory, settingsInFile } from '../presets/settings.ts';
import { printJson, printTable } from '../terminal/messages.ts';
import { layoutRows, parameterRows, presetRows, SPEAKER_PLACEHOLDER, sharedNeedText } from './listings.ts';

interface ListOptions {
  readonly json?: boolean;
}

export function listParameters({ json }: ListOptions): void {
  if (json) {
    printJson(PARAMETERS);
    return;
  }
  for (const group of GROUPS) {
    console.log(`${group.toUpperCase()}  ${sharedNeedText(group)}`.trim());
    printTable(parameterRows(group));
    console.log();
  }
  console.log(`${SPEAKER_PLACEHOLDER} is one of ${SPEAKERS.join(' ').toLowerCase()}.`);
}

function userPreset(name: string, bytes: Buffer): Preset {
  const parameters = settingsInFile(bytes);
  // Throws unless the preset would load.
  valuesOf(parameters);
  const description = isHiddenByFactory(name) ? `A user preset, to be named ${name}.json.` : 'A user preset.';
  return { name, description, parameters };
}

/** In JSON, each entry is a valid preset file, and keeps its place from one release to the next. */
export function listPresets({ json }: ListOptions): void {
  const presets = [...(json ? PRESETS_BY_AGE : PRESETS), ...mapUserPresets(userPreset)];
  if (json) printJson(presets.map((preset) => ({ format: STATE_FORMAT, version: STATE_VERSION, ...preset })));
  else printTable(presetRows(presets));
}

export function listLayouts({ json }: ListOptions): void {
  if (!json) {
    printTable(layoutRows());
    return;
  }
  printJson(
    LAYOUTS.map((layout) => ({
      name: layout.name,
      channels: layout.speakers.length,
      speakers: layout.speakers,
      wavMask: wavChannelMask(layout),
    })),
  );
}
