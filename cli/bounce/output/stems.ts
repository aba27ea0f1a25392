// The dialogue and M&E stems beside a mix.

import { extname } from 'node:path';
import { formatOf } from '../../formats/containers/formats.ts';
import { AUDIO_EXTENSION } from '../../formats/input/extensions.ts';
import type { OutputOptions } from '../options.ts';

/** In the order in which their channels follow the mix's in a chunk. */
const STEMS = ['dialogue', 'me'];

/** The options of the mix, and then of each stem. Stems are FLAC beside FLAC, and WAV beside anything else. */
export function mixAndStems(options: OutputOptions): OutputOptions[] {
  const { output } = options;
  const name = AUDIO_EXTENSION.test(output) ? output.slice(0, -extname(output).length) : output;
  const extension = formatOf(output)?.muxer === 'flac' ? extname(output) : '.wav';
  const stems = STEMS.map((stem) => ({ ...options, codec: undefined, output: `${name}.${stem}${extension}` }));
  return options.stems ? [options, ...stems] : [options];
}
