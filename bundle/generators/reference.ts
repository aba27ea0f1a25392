// The page of the manual that comes from the tables.

import { join } from 'node:path';
import {
  layoutRows,
  parameterRows,
  presetRows,
  SPEAKER_PLACEHOLDER,
  sharedNeedText,
} from '../../cli/commands/listings.ts';
import type { Table } from '../../cli/terminal/messages.ts';
import { GROUPS } from '../../dsp-ts/settings/parameters.ts';
import { ROOT, writeIfChanged } from '../project.ts';

export const REFERENCE_PATH = join(ROOT, 'docs', 'reference.md');

/** So many groups are all that most work needs. */
const MAIN_GROUPS = 7;

const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

const head = (header: readonly string[]): string[] => [line(header), line(header.map(() => '---'))];

const body = (rows: Table): string[] => rows.map(([name, ...cells]) => line([`\`${name}\``, ...cells]));

const markdown = ([header, ...rows]: Table): string => [...head(header), ...body(rows)].join('\n');

/** One table, in which each group starts with its name. */
function parameterTable(groups: readonly string[]): string {
  const [header] = parameterRows(groups[0]);
  const heading = (group: string): string => line([`**${group}** ${sharedNeedText(group)}`.trim()]);
  const sections = groups.flatMap((group) => [heading(group), ...body(parameterRows(group).slice(1))]);
  return [...head(header), ...sections].join('\n');
}

export function reference(): string {
  return `<!-- Generated from the tables in dsp-ts by \`npm run format\`. -->

# Parameters, presets and layouts

## Main parameters

Every parameter can be automated, and every change is smoothed. Without what it needs, it does nothing.

${parameterTable(GROUPS.slice(0, MAIN_GROUPS))}

## Further parameters

${parameterTable(GROUPS.slice(MAIN_GROUPS))}

${SPEAKER_PLACEHOLDER} stands for a speaker's name in lower case, as in \`trim-ls\`. Hosts continue two lists in \`source-more\` and
\`monitor-layout-more\`.

## Presets

${markdown(presetRows())}

## Layouts

After L or R, \`s\` is surround (side, where there are rears), \`rs\` rear surround and \`w\` wide; \`tf\`, \`tm\` and \`tr\`
are top front, top middle and top rear. A WAV mask has no bits for the top middle pair, so those channels come last
and the mask leaves them out, as in Nuendo's files.

${markdown(layoutRows())}
`;
}

export function writeReference(): void {
  writeIfChanged(REFERENCE_PATH, reference());
}
