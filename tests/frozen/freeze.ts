// `npm run freeze`: keeps what this version gives to hosts and users, in a folder that releases.test.ts then reads.

import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import manifest from '../../package.json' with { type: 'json' };
import { withCleanUp } from '../support/clean-up.ts';
import { report, temporaryFolder, writeWav } from '../support/files.ts';
import { FORMATS, openPlugin } from '../support/host.ts';
import { scene } from '../support/signals.ts';
import { idsOf } from './ids.ts';

const FROZEN_FIELDS = ['id', 'kind', 'unit', 'min', 'max', 'taper', 'offAtMinimum', 'options', 'default'];

const folder = join(import.meta.dirname, manifest.version);
if (existsSync(folder)) {
  console.error(`${folder} exists. Raise the version in package.json, or remove the folder if it was never released.`);
  process.exit(1);
}
for (const name of ['states', 'presets']) mkdirSync(join(folder, name), { recursive: true });
const keep = (name, text) => writeFileSync(join(folder, name), text);

keep('parameters.json', `[\n${PARAMETERS.map((row) => JSON.stringify(row, FROZEN_FIELDS)).join(',\n')}\n]\n`);
keep('factory-presets.json', JSON.stringify(PRESETS.map(({ name }) => name)));

await withCleanUp(async (whenDone) => {
  for (const format of FORMATS) {
    const plugin = await openPlugin(format, 'Upstage 5.1', { whenDone });
    keep(`ids-${format}.json`, JSON.stringify(await idsOf(plugin), null, 2));
    keep(`states/${format}-defaults.json`, await plugin.save());
    await plugin.set(Object.fromEntries(PARAMETERS.map(({ id, max }) => [id, max])));
    keep(`states/${format}-highest.json`, await plugin.save());
  }

  // At a low rate, to keep the files small.
  const stereo = writeWav(join(temporaryFolder(whenDone), 'stereo.wav'), scene(6000), { rate: 8000 });
  const [encoded, decoded] = ['encoded.wav', 'decoded.wav'].map((name) => join(folder, name));
  report(['encode', stereo, encoded]);
  report(['decode', encoded, decoded]);
  report(['tune', encoded, '--correlation', '0.4', '--output', join(folder, 'presets', 'from-tune.json')]);
});
console.log(`Wrote ${folder}`);
