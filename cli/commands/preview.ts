import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import open from 'open';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { DEFAULT_PRESET } from '../../dsp-ts/settings/presets.ts';
import { FILE_ADDRESS, LAUNCH_ID, type Launch, PRESETS_ADDRESS } from '../../ui-webview/preview/launch.ts';
import { about, causeOf } from '../errors.ts';
import { openFile } from '../formats/input/open.ts';
import { Pipe } from '../formats/input/pipe.ts';
import { checkReadable, stat } from '../platform/file-system/calls.ts';
import { factoryPreset, meansAuto, presetValues, readAssignments, withAssignments } from '../presets/settings.ts';
import type { ChannelOrder } from '../speakers/order.ts';
import { tell } from '../terminal/messages.ts';
import { readForPage } from './preview-file.ts';
import { answerAboutPresets } from './preview-presets.ts';
import { type Routes, serve } from './preview-server.ts';

/** The build fills it in. */
declare const PREVIEW_PAGE: string;

export interface PreviewOptions {
  readonly layout?: string;
  readonly preset: string;
  readonly set?: readonly string[];
  readonly track?: readonly number[];
  readonly source?: string;
  readonly sourceOrder?: ChannelOrder;
  readonly port: string;
  readonly open: boolean;
}

function checkFile(path: string): void {
  const stats = stat(path);
  if (!stats.isFile()) throw new Error(`it is ${stats.isDirectory() ? 'a folder' : 'not a file'}`);
  checkReadable(path);
}

/** Closing it leaves the connection open, for the answer. */
const pipeOf = (upload: Readable): Pipe => new Pipe(Readable.from(upload.iterator({ destroyOnReturn: false })));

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
  const isAuto = meansAuto(options.preset);
  const name = isAuto ? DEFAULT_PRESET : options.preset;
  const preset = presetValues(name);
  const pinned = readAssignments(assignments).map(([id]) => id.toLowerCase());
  const values = withAssignments(preset, assignments);
  const page = withLaunch(PREVIEW_PAGE, {
    fileName: file && basename(file),
    layout: options.layout && findLayout(options.layout).name,
    monitorChosen: values[parameterIndex('monitor')] > 0 || pinned.includes('monitor'),
    values: [...values],
    preset: { name: basename(name, '.json'), own: !factoryPreset(name), values: [...preset] },
    auto: isAuto ? { pinned } : undefined,
  });
  const declared = {
    source: options.source ? findLayout(options.source) : undefined,
    sourceOrder: options.sourceOrder,
  };
  const routes: Routes = {
    'GET ': async () => page,
    [`POST ${PRESETS_ADDRESS}`]: async (request) => JSON.stringify(answerAboutPresets(await json(request))),
    [`POST ${FILE_ADDRESS}`]: (request, query, left) =>
      readForPage((job) => openFile(job, query.get('name') ?? '', {}, pipeOf(request)), left),
    [`GET ${FILE_ADDRESS}`]: file
      ? (_request, _query, left) => readForPage((job) => job.open(file, { tracks: options.track }), left, declared)
      : undefined,
  };
  const address = await serve(routes, portIn(options.port));
  console.log(`The preview is at ${address}\nCtrl-C ends it.`);
  if (options.open) await openInBrowser(address);
}
