// How a bounce's samples are stored, and which options go with its format.

import { chosenOrder } from '../../../dsp-ts/ambisonics.ts';
import { CODECS, type CodecName } from '../../formats/containers/codecs.ts';
import { extensionOf, formatOf } from '../../formats/containers/formats.ts';
import type { EncodingName } from '../../formats/wav/samples.ts';
import type { OutputOptions } from '../options.ts';

/** ADM tools and broadcasters take integers only, and most codecs hold nothing else. */
export const bitDepthOf = ({ bitDepth, adm, spec, output }: OutputOptions): EncodingName =>
  bitDepth ?? (adm || spec || formatOf(output) ? '24' : '32f');

/** Those to try, in options: none for WAV. Throws if an option doesn't go with the format. */
export function codecsFor(options: OutputOptions): readonly CodecName[] {
  const { output, codec } = options;
  const [format, kind] = [formatOf(output), `.${extensionOf(output)}`];
  const own = format?.muxer === 'flac' ? 'flac' : !format && 'pcm';
  if (codec && own && codec !== own) {
    throw new Error(`--codec ${codec} needs a .mkv, .mov or .mp4 output, and this one is ${format ? 'FLAC' : 'WAV'}`);
  }
  if (chosenOrder(options.settings) > 0) {
    if (format) throw new Error(`only WAV can be labelled as Ambisonics, and this is ${kind}`);
    if (options.adm || (options.order ?? 'wav') !== 'wav')
      throw new Error(`${options.adm ? '--adm' : '--order'} is for speakers, and Ambisonics has none`);
  }
  if (!format) return [];
  if (options.adm) throw new Error(`ADM needs a WAV file, and this is ${kind}`);
  if (options.split && !own) throw new Error(`--split writes WAV or FLAC files, and this is ${kind}`);
  if (!options.split && (options.order ?? 'wav') !== 'wav') {
    throw new Error(`--order ${options.order} needs a WAV file: in ${kind}, the codec fixes the order`);
  }
  const wanted = codec ? [codec] : format.usualCodecs;
  const able = wanted.filter((name) => bitDepthOf(options) !== '32f' || CODECS[name].takesFloats);
  if (able.length === 0) throw new Error(`${wanted[0]} holds no floats: choose --bit-depth 24 or 16`);
  return able;
}
