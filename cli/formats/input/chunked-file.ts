// A WAV or AIFF file whose samples are read where they lie.

import { about } from '../../errors.ts';
import type { Bytes } from '../byte-file.ts';
import type { ChannelFormat } from '../channel-format.ts';
import { otherKindOf } from '../labels.ts';
import { labelsInAdm } from '../metadata/adm-labels.ts';
import { labelsInIxml } from '../metadata/ixml.ts';
import { ixmlOfWav, metadataOfWav } from '../metadata/wav-metadata.ts';
import { bodyOf } from '../wav/chunks.ts';
import type { Header, Samples } from '../wav/contents.ts';
import { type AudioFile, asSource, type Opener, readSamples } from './audio-file.ts';

export type Description = ChannelFormat & Pick<AudioFile, 'path' | 'ltRt' | 'metadata' | 'readChunk'>;

/** All about the file but its samples. */
export async function describe({ warnings }: Opener, path: string, file: Bytes, header: Header): Promise<Description> {
  const { channels, channelMask, chunks } = header;
  const find = (wanted: string): Header['chunks'][number] | undefined => chunks.find(({ id }) => id === wanted);
  const ixml = await ixmlOfWav(file, header);
  const chna = find('chna');
  const adm = chna && labelsInAdm(file, chna, find('axml'), channels);
  const everyInAdm = adm?.labels?.every(Boolean) ? adm.labels : undefined;
  const labels = header.labels ?? everyInAdm ?? (ixml && labelsInIxml(ixml, channels)) ?? adm?.labels;
  return {
    path,
    channels,
    channelMask,
    labels,
    ltRt: ixml?.tracks.some(({ role, name }) => /^lt\b/i.test(role) || /^lt\b/i.test(name)),
    otherKind: header.ambisonic ? 'Ambisonics' : (adm?.otherKind ?? otherKindOf(labels)),
    metadata: async () => metadataOfWav(file, header, ixml, (problem) => warnings.push(`${path}: ${problem}`)),
    readChunk(id, checkSize) {
      const chunk = find(id);
      if (chunk) checkSize(chunk.bytes);
      return chunk && bodyOf(file.readAt, chunk);
    },
  };
}

export function withSamples(
  { codec }: Opener,
  description: Description,
  file: Bytes,
  samples: Samples & { readonly sampleRateHz: number },
): AudioFile {
  return asSource({
    ...description,
    sampleRateHz: samples.sampleRateHz,
    frames: samples.frames,
    fine: samples.encoding.bytes > 3,
    read: (channels, start) =>
      about(`cannot read ${description.path}`, () => readSamples(codec, file.readAt, samples, channels, start)),
  });
}
