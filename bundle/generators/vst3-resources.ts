// Fills a VST3 bundle's Resources folder. CMake runs it, since only CMake knows the SDK:
// vst3-resources.ts FOLDER MODULE_NAME SDK_VERSION

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BUILT_PRESETS, PRESET_EXTENSION } from '../../cli/native/vst3-presets.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import manifest from '../../package.json' with { type: 'json' };
import { classIdText, VARIANTS, VENDOR, VST3_CATEGORIES } from './host-ids.ts';
import { vstPreset } from './host-presets.ts';

const MANY_INSTANCES = 0x7fffffff;

/** What the factory tells, for hosts that list plugins without loading them. */
function moduleInfo(moduleName: string, sdkVersion: string): object {
  return {
    Name: moduleName,
    Version: manifest.version,
    'Factory Info': {
      Vendor: VENDOR,
      URL: '',
      'E-Mail': '',
      Flags: { Unicode: true, 'Classes Discardable': false, 'Component Non Discardable': false },
    },
    Classes: VARIANTS.map(({ id, name }) => ({
      CID: classIdText(id),
      Category: 'Audio Module Class',
      Name: name,
      Vendor: VENDOR,
      Version: manifest.version,
      SDKVersion: sdkVersion,
      'Sub Categories': VST3_CATEGORIES,
      'Class Flags': 0,
      Cardinality: MANY_INSTANCES,
      Snapshots: [],
    })),
  };
}

const [folder, moduleName, sdkVersion] = process.argv.slice(2);
const presets = join(folder, basename(BUILT_PRESETS));
rmSync(presets, { recursive: true, force: true });
for (const { id, name } of VARIANTS) {
  mkdirSync(join(presets, VENDOR, name), { recursive: true });
  for (const preset of PRESETS) {
    writeFileSync(join(presets, VENDOR, name, preset.name + PRESET_EXTENSION), vstPreset(classIdText(id), preset));
  }
}
writeFileSync(join(folder, 'moduleinfo.json'), `${JSON.stringify(moduleInfo(moduleName, sdkVersion), null, 2)}\n`);
