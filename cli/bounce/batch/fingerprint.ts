// An output carries a digest of how it was made, so that a later run can tell whether it is finished.

import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { PARAMETERS } from '../../../dsp-ts/settings/parameters.ts';
import { about, aboutAsync } from '../../errors.ts';
import { ByteFile, withFile } from '../../formats/byte-file.ts';
import { formatOf } from '../../formats/containers/formats.ts';
import { markOf } from '../../formats/containers/marks.ts';
import { statInput } from '../../formats/input/open.ts';
import type { Input } from '../../formats/input/split-mono.ts';
import { LARGEST_IXML_BYTES } from '../../formats/limits.ts';
import { fingerprintElement } from '../../formats/metadata/ixml.ts';
import { bodyOf } from '../../formats/wav/chunks.ts';
import { parseWav } from '../../formats/wav/parse.ts';
import { open, statIfThere } from '../../platform/file-system/calls.ts';
import { STANDARD_STREAM } from '../../platform/file-system/names.ts';
import type { OutputOptions } from '../options.ts';
import { bitDepthOf } from '../output/encoding.ts';
import { outputPaths } from '../to-files.ts';

/** Reading all of an archive would make a rerun slow. An edit between these places shows in the file's date. */
const SAMPLED_PLACES = 64;
const SAMPLED_BYTES = 1024;

/** Of the settings and options that shape the output, and of the input. A pipe has none. */
export function fingerprintOf(input: Input, options: OutputOptions): string | undefined {
  if (input.paths.some((path) => path === STANDARD_STREAM || !statInput(path).isFile())) return undefined;
  const { layout, source, settings, loudness, sourceOrder } = options;
  const changed = PARAMETERS.flatMap(({ id, default: usual }, i) => (settings[i] === usual ? [] : [id, settings[i]]));
  const switches = [options.split, options.adm, options.tail, options.allowClipping, options.metadata === false].map(
    Boolean,
  );
  const choices = [layout.name, source?.name, sourceOrder, options.order, bitDepthOf(options), loudness];
  const hash = createHash('sha256').update(JSON.stringify([choices, switches, changed]));
  // Only where they are used, so that the digests of files made without them hold.
  if (options.tracks && `${options.tracks}` !== '1') hash.update(`tracks ${options.tracks}:`);
  if (options.timeline === false) hash.update('no timeline:');
  if (options.sampleRateHz) hash.update(`rate ${options.sampleRateHz}:`);
  if (options.codec) hash.update(`codec ${options.codec}:`);
  if (options.admProfile === 'dolby') hash.update('dolby:');
  if (options.ceilingDb !== undefined) hash.update(`ceiling ${options.ceilingDb}:`);
  if (options.auto) hash.update(`auto ${options.auto.toSorted()}:`);
  if (options.loop) hash.update('loop:');
  if (options.headphones) hash.update('headphones:');
  if (options.programme) hash.update(`programme ${options.programme}:`);
  if (options.spec) hash.update(`spec ${JSON.stringify({ ...options.spec, name: '', source: '' })}:`);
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

/** For each track. Any other track shapes it too, and so may their names, which can give their order. */
export function albumFingerprints(tracks: readonly { input: Input; fingerprint?: string }[]): (string | undefined)[] {
  const all = tracks.map(({ input, fingerprint }) => `${basename(input.name)}/${fingerprint}`);
  const whole = tracks.every(({ fingerprint }) => fingerprint) && all.toSorted().join('/');
  return all.map((own) =>
    whole ? createHash('sha256').update(`${whole}/${own}`).digest('hex').slice(0, 32) : undefined,
  );
}

type State = 'missing' | 'foreign' | 'outdated' | 'broken' | 'finished';

function markOfWav({ readAt, size }: ByteFile, fingerprint: string): { whole: boolean } | undefined {
  const contents = parseWav(readAt, size);
  const ixml = contents.chunks.find(({ id }) => id === 'iXML');
  const text = ixml && bodyOf(readAt, ixml, 8 * LARGEST_IXML_BYTES);
  if (!text?.includes(fingerprintElement(fingerprint))) return undefined;
  return { whole: 'missingFrames' in contents && contents.missingFrames === 0 };
}

async function stateOf(path: string, fingerprint: string | undefined, inputChangedMs: number): Promise<State> {
  const stats = statIfThere(path);
  if (!stats) return 'missing';
  if (!stats.isFile() || fingerprint === undefined) return 'foreign';
  const format = formatOf(path);
  let file: ByteFile | undefined;
  try {
    file = new ByteFile(open(path, 'r'), path);
    const mark = format ? await markOf(file, format, fingerprint) : markOfWav(file, fingerprint);
    if (!mark) return 'foreign';
    if (inputChangedMs > stats.mtimeMs) return 'outdated';
    return mark.whole ? 'finished' : 'broken';
  } catch {
    return 'foreign';
  } finally {
    file?.close();
  }
}

/** True if all is done. False if what exists of the output is this run's own, and may be replaced. Else it throws. */
export async function isFinished(inputPaths: readonly string[], options: OutputOptions): Promise<boolean> {
  // A date in the future is a wrong clock, and says nothing.
  const dates = inputPaths.map((path) => statInput(path).mtimeMs).filter((date) => date <= Date.now());
  let finished = true;
  for (const path of outputPaths(options)) {
    const state = await aboutAsync(`cannot write ${path}`, () =>
      stateOf(path, options.fingerprint, Math.max(0, ...dates)),
    );
    finished &&= state === 'finished';
    if (state !== 'foreign' && state !== 'outdated') continue;
    const cause = state === 'foreign' ? 'from another input or other settings' : 'and its input has changed since';
    throw new Error(`cannot write ${path}: it exists already, ${cause}; --force replaces it`);
  }
  return finished;
}
