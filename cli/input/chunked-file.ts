// A WAV or AIFF file whose samples are read where they lie.

import { about } from '../errors.ts';
import { labelsInAdm } from '../metadata/adm.ts';
import { labelsInIxml } from '../metadata/ixml.ts';
import { ixmlOfWav, metadataOfWav } from '../metadata/wav-metadata.ts';
import { otherKindOf } from '../speakers/labels.ts';
import { bodyOf } from '../wav/chunks.ts';
import type { Header, Samples } from '../wav/contents.ts';
import { type AudioFile, type Channelling, type Opener, readSamples } from './audio-file.ts';
import type { Bytes } from './byte-file.ts';

/** Room for a dozen entries for each of the most channels. */
const LONGEST_CHNA_BYTES = 2 ** 17;

export type Description = Channelling & Pick<AudioFile, 'path' | 'metadata' | 'readChunk'>;

/** All about the file but its samples. */
export async function describe({ warnings }: Opener, path: string, file: Bytes, header: Header): Promise<Description> {
  const { channels, channelMask, chunks } = header;
  const find = (wanted: string): Header['chunks'][number] | undefined => chunks.find(({ id }) => id === wanted);
  const ixml = await ixmlOfWav(file, header);
  const chna = find('chna');
  const adm = chna && labelsInAdm(bodyOf(file.readAt, chna, LONGEST_CHNA_BYTES), channels);
  const labels = header.labels ?? adm?.labels ?? (ixml && labelsInIxml(ixml, channels));
  return {
    path,
    channels,
    channelMask,
    labels,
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
  return {
    ...description,
    sampleRateHz: samples.sampleRateHz,
    frames: samples.frames,
    fine: samples.encoding.bytes > 3,
    read: (channels, start) =>
      about(`cannot read ${description.path}`, () => readSamples(codec, file.readAt, samples, channels, start)),
  };
}
