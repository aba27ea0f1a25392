import { basename } from 'node:path';
import open from 'open';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { AUTO_PRESET, type Hints } from '../../dsp-ts/offline/advice.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { DEFAULT_PRESET } from '../../dsp-ts/settings/presets.ts';
import { LAUNCH_ID, type Launch } from '../../ui-webview/preview/launch.ts';
import { about, causeOf } from '../errors.ts';
import { hintsOf } from '../formats/input/audio-file.ts';
import { Job } from '../job.ts';
import { checkReadable, stat } from '../platform/file-system/calls.ts';
import { mapUserPresets, presetFolder } from '../presets/preset-folder.ts';
import { presetValues, readAssignments, withAssignments } from '../presets/settings.ts';
import { tell } from '../terminal/messages.ts';
import { serve } from './preview-server.ts';

/** The build fills it in. */
declare const PREVIEW_PAGE: string;

/** No browser holds more than this in one piece. */
const LARGEST_FILE_BYTES = 2 ** 31 - 1;

export interface PreviewOptions {
  readonly layout?: string;
  readonly preset: string;
  readonly set?: readonly string[];
  readonly port: string;
  readonly open: boolean;
}

function checkFile(path: string): void {
  const stats = stat(path);
  if (!stats.isFile()) throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'not a file'}`);
  if (stats.size > LARGEST_FILE_BYTES) throw new Error('a browser cannot take a file of 2 GB or more');
  checkReadable(path);
}

async function hintsIn(path: string | undefined): Promise<Hints> {
  return path === undefined
    ? {}
    : (await new Job().run(async (job) => ({ hints: hintsOf([await job.open(path)]) }))).hints;
}

function portIn(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new Error(`--port takes 0 to 65535, not "${text}"`);
  return Number(text);
}

function withLaunch(page: string, launch: Launch): string {
  // Escaped, so that no name can end the element.
  const json = JSON.stringify(launch).replaceAll('<', '\\u003c');
  return page.replace('</head>', () => `<script type="application/json" id="${LAUNCH_ID}">${json}</script></head>`);
}

async function openInBrowser(address: string): Promise<void> {
  const warn = (cause: string): void => tell(`warning: no browser opened (${cause}); open the address yourself`);
  try {
    const opener = await open(address);
    opener.once('exit', (status) => status && warn(`its launcher ended with status ${status}`));
  } catch (error) {
    warn(causeOf(error));
  }
}

export async function preview(file: string | undefined, options: PreviewOptions): Promise<void> {
  if (file !== undefined) about(`cannot read ${file}`, () => checkFile(file));
  const assignments = options.set ?? [];
  const isAuto = options.preset.toLowerCase() === AUTO_PRESET;
  const name = isAuto ? DEFAULT_PRESET : options.preset;
  const preset = presetValues(name);
  const pinned = readAssignments(assignments).map(([id]) => id.toLowerCase());
  const values = withAssignments(preset, assignments);
  const chosen = {
    fileName: file && basename(file),
    layout: options.layout && findLayout(options.layout).name,
    monitorChosen: values[parameterIndex('monitor')] > 0 || pinned.includes('monitor'),
    values: [...values],
    preset: { name: basename(name, '.json'), values: [...preset] },
    auto: isAuto ? { pinned, hints: await hintsIn(file) } : undefined,
    presetFolder: presetFolder(),
  };
  const page = (): string =>
    withLaunch(PREVIEW_PAGE, {
      ...chosen,
      presetFiles: mapUserPresets((name, bytes) => [name, bytes.toString('base64')] as const),
    });
  const address = await serve({ page, file, port: portIn(options.port) });
  console.log(`The preview is at ${address}\nCtrl-C ends it.`);
  if (options.open) await openInBrowser(address);
}
