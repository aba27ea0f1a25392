import { extname } from 'node:path';
import { formatOf } from '../../formats/containers/formats.ts';
import { AUDIO_EXTENSION } from '../../formats/input/extensions.ts';
import { partsBeside } from '../../formats/input/split-mono.ts';
import { stat, statIfThere } from '../../platform/file-system/calls.ts';
import { isSameFile } from '../../platform/file-system/identity.ts';
import type { OutputOptions } from '../options.ts';
import type { WavPart } from './wav-files.ts';

/** For an output whose name may mislead. */
export function namingWarnings({ output, split }: OutputOptions, parts: readonly WavPart[]): string[] {
  if (!split) {
    const misleads =
      AUDIO_EXTENSION.test(output) && !formatOf(output) && !/^\.(wave?|bwf|rf64|bw64)$/i.test(extname(output));
    return misleads ? [`${output} is a WAV file, in spite of its name`] : [];
  }
  const paths = parts.map(({ path }) => path);
  const replaced = paths.flatMap((path) => statIfThere(path) ?? []);
  const others = partsBeside(paths[0].replace(/\.\w+(\.\w+)$/, '$1'));
  const stale = others.filter((other) => !replaced.some((file) => isSameFile(file, stat(other))));
  return stale.length > 0 ? [`these are named like parts of the output, and are older: ${stale.join(', ')}`] : [];
}
