// Which WAV files an output is: their names, their channels and their metadata.

import { extname } from 'node:path';
import { type Layout, MONO, type Speaker } from '../../../dsp-ts/layouts.ts';
import { admChunks } from '../../formats/metadata/adm.ts';
import { dolbyChunks, dolbyOrder } from '../../formats/metadata/adm-dolby.ts';
import { bextChunk, carriedBext, timeReferenceOf } from '../../formats/metadata/bext.ts';
import { writeIxml } from '../../formats/metadata/ixml.ts';
import type { Metadata } from '../../formats/metadata/metadata.ts';
import type { WavShape } from '../../formats/wav/header.ts';
import { speakersInOrder } from '../../speakers/order.ts';
import type { OutputOptions } from '../options.ts';

export type WavOptions = Pick<OutputOptions, 'output' | 'order' | 'split' | 'adm' | 'admProfile' | 'fingerprint'>;

export interface WavPart {
  readonly path: string;
  readonly speakers: readonly Speaker[];
}

export interface WavFile extends WavPart {
  /** The place of each speaker in the layout. */
  readonly channels: readonly number[];
  readonly shape: WavShape;
}

export function wavPartsOf(layout: Layout, { output, order = 'wav', split, admProfile }: WavOptions): WavPart[] {
  const speakers = admProfile === 'dolby' ? dolbyOrder(layout) : speakersInOrder(layout, order);
  if (!split) return [{ path: output, speakers }];
  const extension = /^\.(wav|flac)$/i.test(extname(output)) ? extname(output) : '';
  const stem = output.slice(0, output.length - extension.length);
  return speakers.map((speaker) => ({ path: `${stem}.${speaker}${extension || '.wav'}`, speakers: [speaker] }));
}

/** `whole` is the shape of one file with every speaker. Its own chunks come last. */
export function wavFilesOf(whole: WavShape, options: WavOptions, metadata: Metadata): WavFile[] {
  const { layout } = whole;
  const { split, adm, fingerprint } = options;
  const dolby = options.admProfile === 'dolby';
  const bext = metadata.bext ?? (adm ? bextChunk({}) : undefined);
  return wavPartsOf(layout, options).map(({ path, speakers }) => {
    const channels = speakers.map((speaker) => layout.speakers.indexOf(speaker));
    // A mask can't say that channels stand in another order.
    const reordered = channels.some((channel, i) => channel !== i) ? { channelMask: 0 } : {};
    const shape = { ...whole, ...(split ? { layout: MONO, plain: true } : dolby ? { plain: true } : reordered) };
    const chunks = [
      ...(bext ? [{ id: 'bext', body: carriedBext(bext, shape) }] : []),
      { id: 'iXML', body: writeIxml(metadata.ixml, { layout, speakers, fingerprint }) },
      ...(adm ? (dolby ? dolbyChunks : admChunks)(shape, speakers, timeReferenceOf(bext)) : []),
      // A file has one `axml`.
      ...metadata.chunks.filter(({ id }) => !(adm && id === 'axml')),
      ...(whole.chunks ?? []),
    ];
    return { path, speakers, channels, shape: { ...shape, chunks } };
  });
}
