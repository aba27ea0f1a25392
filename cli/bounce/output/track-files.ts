// What one track of a bounce is written as: WAV files, or WAV streams that FFmpeg encodes.

import { type Layout, MONO } from '../../../dsp-ts/layouts.ts';
import { aboutAsync } from '../../errors.ts';
import type { CodecName, SoundFormat } from '../../formats/containers/codecs.ts';
import { formatOf } from '../../formats/containers/formats.ts';
import type { EncodeRequest } from '../../formats/containers/request.ts';
import { chooseCodec } from '../../formats/containers/trial.ts';
import type { AudioFile } from '../../formats/input/audio-file.ts';
import { timeReferenceOf } from '../../formats/metadata/bext.ts';
import { type Metadata, NO_METADATA } from '../../formats/metadata/metadata.ts';
import { ENCODINGS } from '../../formats/wav/samples.ts';
import type { OutputOptions } from '../options.ts';
import { retimed } from '../rate/retime.ts';
import { bitDepthOf, codecsFor } from './encoding.ts';
import { type WavFile, wavFilesOf } from './wav-files.ts';

export interface TrackFiles {
  readonly wavs: readonly WavFile[];
  /** How FFmpeg encodes each of them. Undefined for WAV. */
  readonly encoding?: EncodeRequest;
  readonly timeReference?: number;
  readonly droppedChunks: readonly string[];
}

function soundOf(options: OutputOptions, layout: Layout, sampleRateHz: number): SoundFormat {
  return { layout: options.split ? MONO : layout, sampleRateHz, encoding: ENCODINGS[bitDepthOf(options)] };
}

/** Undefined for WAV. Throws if the format can't hold the sound. */
export function codecOf(options: OutputOptions, layout: Layout, sampleRateHz: number): Promise<CodecName | undefined> {
  return aboutAsync(`cannot write ${options.output}`, async () => {
    const [format, wanted] = [formatOf(options.output), codecsFor(options)];
    return format && chooseCodec(wanted, format, soundOf(options, layout, sampleRateHz));
  });
}

/** Outside WAV, only tags have a place. */
function chunksBesideTags({ chunks, ixml }: Metadata): string[] {
  const others = chunks.filter(({ id, body }) => !/^id3 $/i.test(id) && body.toString('latin1', 0, 4) !== 'INFO');
  return [...new Set(others.map(({ id }) => id)), ...(ixml?.kept ? ['iXML'] : [])];
}

export async function trackFilesOf(
  file: AudioFile,
  options: OutputOptions,
  { layout, sampleRateHz }: Pick<SoundFormat, 'layout' | 'sampleRateHz'>,
  frames: number,
): Promise<TrackFiles> {
  const keepsTags = options.metadata !== false;
  const carried = keepsTags ? await aboutAsync(file.path, file.metadata) : NO_METADATA;
  const metadata = retimed(carried, file.sampleRateHz, sampleRateHz);
  const timeReference = timeReferenceOf(metadata.bext);
  const sound = soundOf(options, layout, sampleRateHz);
  const [format, codec] = [formatOf(options.output), await codecOf(options, layout, sampleRateHz)];
  const wavs = wavFilesOf({ ...sound, layout, frames }, options, metadata);
  if (!format || !codec) {
    const replaced = options.adm && metadata.chunks.some(({ id }) => id === 'axml') ? ['axml'] : [];
    return { wavs, timeReference, droppedChunks: [...metadata.dropped, ...replaced] };
  }
  const title = `Upstage ${layout.name}`;
  const holdsTime = format.muxer === 'flac' || file.containerTrack?.container.picture !== undefined;
  const droppedChunks = [
    ...metadata.dropped,
    ...chunksBesideTags(metadata),
    ...(metadata.bext && !holdsTime ? ['bext'] : []),
  ];
  const labels = { title, keepsTags, timeReference, droppedChunks, fingerprint: options.fingerprint };
  return {
    wavs: wavs.map((wav) => ({ ...wav, shape: { ...wav.shape, chunks: [] } })),
    encoding: { file, format, codec, sound, frames, ...labels, lost: new Set() },
    timeReference: holdsTime ? timeReference : undefined,
    droppedChunks,
  };
}
