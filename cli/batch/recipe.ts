// An output carries a digest of how it was made, so that a later run can tell whether it is finished.

import { createHash } from 'node:crypto';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { type Order, outputPaths } from '../bounce/render-file.ts';
import { about } from '../errors.ts';
import { statIfThere } from '../file-system/calls.ts';
import { withFile } from '../input/byte-file.ts';
import { LARGEST_IXML_BYTES } from '../input/limits.ts';
import { STANDARD_STREAM, statInput } from '../input/open.ts';
import type { Input } from '../input/split-mono.ts';
import { recipeElement } from '../metadata/ixml.ts';
import { bodyOf } from '../wav/chunks.ts';
import { parseWav } from '../wav/parse.ts';

/** Reading all of an archive would make a rerun slow. An edit between these places shows in the file's date. */
const SAMPLED_PLACES = 64;
const SAMPLED_BYTES = 1024;

/** Of the settings and options that shape the output, and of the input. A pipe has none. */
export function recipeOf(input: Input, order: Omit<Order, 'output'>): string | undefined {
  if (input.paths.some((path) => path === STANDARD_STREAM || !statInput(path).isFile())) return undefined;
  const { layout, source, settings, bitDepth, loudness, sourceOrder } = order;
  const changed = PARAMETERS.flatMap(({ id, default: usual }, i) => (settings[i] === usual ? [] : [id, settings[i]]));
  const switches = [order.split, order.adm, order.tail, order.allowClipping, order.metadata === false].map(Boolean);
  const options = [layout.name, source?.name, sourceOrder, order.order, bitDepth, loudness];
  const hash = createHash('sha256').update(JSON.stringify([options, switches, changed]));
  // Only where they are used, so that the digests of files made without them hold.
  if (order.tracks && `${order.tracks}` !== '1') hash.update(`tracks ${order.tracks}:`);
  if (order.timeline === false) hash.update('no timeline:');
  for (const path of input.paths) {
    about(`cannot read ${path}`, () =>
      withFile(path, ({ size, readAt }) => {
        hash.update(`${size}:`);
        for (let i = 0; i < SAMPLED_PLACES; i++)
          hash.update(readAt(Math.floor((size * i) / SAMPLED_PLACES), SAMPLED_BYTES));
      }),
    );
  }
  return hash.digest('hex').slice(0, 32);
}

type State = 'missing' | 'foreign' | 'outdated' | 'broken' | 'finished';

function stateOf(path: string, recipe: string | undefined, inputChangedMs: number): State {
  const stats = statIfThere(path);
  if (!stats) return 'missing';
  if (!stats.isFile() || recipe === undefined) return 'foreign';
  try {
    return withFile(path, ({ readAt, size }) => {
      const contents = parseWav(readAt, size);
      const ixml = contents.chunks.find(({ id }) => id === 'iXML');
      const text = ixml && bodyOf(readAt, ixml, 8 * LARGEST_IXML_BYTES);
      if (!text?.includes(recipeElement(recipe))) return 'foreign';
      if (inputChangedMs > stats.mtimeMs) return 'outdated';
      return 'missingFrames' in contents && contents.missingFrames === 0 ? 'finished' : 'broken';
    });
  } catch {
    return 'foreign';
  }
}

/** True if all is done. False if what exists of the output is this order's own, and may be replaced. Else it throws. */
export function isFinished(input: Input, order: Order): boolean {
  // A date in the future is a wrong clock, and says nothing.
  const dates = input.paths.map((path) => statInput(path).mtimeMs).filter((date) => date <= Date.now());
  const states = outputPaths(order).map((path) => {
    const state = about(`cannot write ${path}`, () => stateOf(path, order.recipe, Math.max(0, ...dates)));
    if (state !== 'foreign' && state !== 'outdated') return state;
    const cause = state === 'foreign' ? 'from another input or other settings' : 'and its input has changed since';
    throw new Error(`cannot write ${path}: it exists already, ${cause}; --force replaces it`);
  });
  return states.every((state) => state === 'finished');
}
