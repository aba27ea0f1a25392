// Where the fuzzers of files start: what the project's writers make, and for formats that it only reads, what the tests' do.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NO_METADATA } from '../../cli/formats/metadata/metadata.ts';
import { metadataOfTags } from '../../cli/formats/metadata/tags.ts';
import { wavHeader } from '../../cli/formats/wav/header.ts';
import { ENCODINGS } from '../../cli/formats/wav/samples.ts';
import { STEREO } from '../../dsp-ts/layouts.ts';
import { ffmpeg, temporaryFolder } from '../support/files.ts';
import { bext, chunk, fmt, joined, riff, wordsIn } from '../support/riff.ts';
import { writtenWav } from './carry.ts';

const TAGGED = metadataOfTags(new Map(Object.entries({ TITLE: 'Take', MOOD: 'calm', TIME_REFERENCE: '172800' })));

/** Through a file, so that FFmpeg can go back and fill in its sizes. */
function encoded(name: string, frames: number, options: string): Buffer {
  let remove = (): void => {};
  const path = join(
    temporaryFolder((action) => (remove = action)),
    name,
  );
  const source = ['-f', 'lavfi', '-i', `sine=r=48000,atrim=end_sample=${frames}`];
  ffmpeg([...source, '-metadata', 'title=Take', ...options.split(' '), path]);
  const bytes = readFileSync(path);
  remove();
  return bytes;
}

function rifx(): Buffer {
  const [big, number] = [{ big: true }, wordsIn(true)];
  const cue = joined(number([4, 1], [4, 1], [4, 2]), 'data', number([4, 0], [4, 0], [4, 2]));
  const labels = joined('adtl', chunk('labl', joined(number([4, 1]), 'Cue\0'), big));
  const rest = [chunk('data', Buffer.alloc(16, 1), big), chunk('cue ', cue, big), chunk('LIST', labels, big)];
  return riff([fmt(big), bext({ ...big, time: 7, version: 2 }), ...rest], { id: 'RIFX' });
}

export function chunkSeeds(): Buffer[] {
  const samples = Buffer.alloc(24, 1);
  const headed = (frames: number): Buffer =>
    joined(wavHeader({ layout: STEREO, sampleRateHz: 44100, encoding: ENCODINGS[16], frames }), samples);
  const marker = chunk('MARK', joined(wordsIn(true)([2, 1], [2, 1], [4, 2], [1, 3]), 'Cue'), { big: true });
  return [
    writtenWav(NO_METADATA, 'stereo', {}, '32f'),
    writtenWav(TAGGED, '5.1', { split: true }, '16'),
    writtenWav(TAGGED, '5.1', {}, '32'),
    ...[6, 2 ** 31, Infinity].map(headed),
    rifx(),
    riff([fmt(), chunk('LIST', joined('INFO', chunk('INAM', 'Take\0')), { size: -1 }), chunk('data', samples)]),
    riff([fmt({ bytes: 4, bits: 24 }), chunk('data', samples)]),
    ...['u8', 'alaw', 'f64le'].map((codec) => encoded('a.wav', 8, `-c:a pcm_${codec} -rf64 always`)),
    ...['s8', 's16le', 'f32be'].map((codec) => encoded('a.aiff', 8, `-c:a pcm_${codec}`)),
    joined(encoded('a.aiff', 4, '-ac 6 -c:a pcm_s24be -write_id3v2 1'), marker),
  ];
}

export function structureSeeds(): Buffer[] {
  const pcm = ['a.mov', 'a.caf', 'a.mka'].map((name) => encoded(name, 8, '-ac 6 -c:a pcm_s16le'));
  return [...pcm, encoded('a.mov', 8, '-af aformat=channel_layouts=FL+FR+TFL+TFR -c:a pcm_s16le')];
}

/** As blind-sums.ts wants them. */
function withoutSums(ogg: Buffer): Buffer {
  for (const { index } of ogg.toString('latin1').matchAll(/OggS/g)) ogg.fill(0, index + 22, index + 26);
  return ogg;
}

const FLAC = '-c:a flac -frame_size 32 -metadata_header_padding 0';
const MD5_AT = 26;
const PAGED = '-page_duration 10000';

export function flacSeeds(): Buffer[] {
  const kinds = ['-lpc_type fixed', '-ac 2 -ch_mode mid_side', '-ac 2 -ch_mode left_side -sample_fmt s32', '-ac 6'];
  return [
    ...kinds.map((kind) => encoded('a.flac', 96, `${FLAC} ${kind}`)),
    withoutSums(encoded('a.ogg', 96, `${FLAC} ${PAGED}`)),
  ];
}

/** With no MD5, so that a mutation can pass for whole, and with the predictors that have loops of their own. */
export function nativeFlacSeeds(): Buffer[] {
  const orders = [8, 12, 32].map((order) => `-min_prediction_order ${order} -max_prediction_order ${order}`);
  const predicted = orders.map((order) => encoded('a.flac', 96, `${FLAC} -frame_size 48 -lpc_type levinson ${order}`));
  const plain = [...flacSeeds(), ...predicted].filter((seed) => !seed.includes('OggS'));
  return [...plain, ...plain.map((seed) => Buffer.from(seed).fill(0, MD5_AT, MD5_AT + 16))];
}

export function lossySeeds(): Buffer[] {
  const [opus, vorbis] = ['-c:a libopus -b:a 8k', '-c:a libvorbis -ar 8000'].map((codec) =>
    withoutSums(encoded('a.ogg', 3000, `${codec} ${PAGED}`)),
  );
  const mpeg = [encoded('a.mp3', 3000, '-b:a 8k -ar 16000'), encoded('a.mp2', 4000, '-b:a 32k')];
  return [opus, vorbis, joined(opus, opus), ...mpeg];
}
