import { LAYOUTS, SPEAKERS, wavChannelMask } from '../../dsp-ts/layouts.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { STATE_FORMAT, STATE_VERSION } from '../../dsp-ts/settings/state.ts';
import { layoutRows, parameterRows, presetRows, SPEAKER_PLACEHOLDER, type Table } from '../listings.ts';
import { printJson } from '../messages.ts';

interface ListOptions {
  readonly json?: boolean;
}

function printTable(rows: Table): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    const cells = row.map((cell, column) => cell.padEnd(widths[column]));
    console.log(cells.join('  ').trimEnd());
  }
}

export function listParameters({ json }: ListOptions): void {
  if (json) {
    printJson(PARAMETERS);
    return;
  }
  printTable(parameterRows());
  console.log(`\n${SPEAKER_PLACEHOLDER} is one of ${SPEAKERS.join(' ').toLowerCase()}.`);
}

/** In JSON, each entry is a valid preset file. */
export function listPresets({ json }: ListOptions): void {
  if (json) printJson(PRESETS.map((preset) => ({ format: STATE_FORMAT, version: STATE_VERSION, ...preset })));
  else printTable(presetRows());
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
