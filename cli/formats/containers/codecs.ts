// The codecs of `--codec`, in FFmpeg's words.

import { type Layout, wavChannelMask } from '../../../dsp-ts/layouts.ts';
import type { Encoding } from '../wav/samples.ts';

interface Codec {
  readonly lossy?: boolean;
  /** Its first packet starts so long before the sound. */
  readonly delayFrames?: number;
  readonly takesFloats?: boolean;
  /** FFmpeg's encoder, and then its options. */
  encoder(channels: number, encoding: Encoding): string;
}

/** A decoder's own fold-down is then Upstage's, but for its overall level. */
const FOLD_DOWN = {
  ac3: '-center_mixlev 0.707 -surround_mixlev 0.707',
  eac3: '-loro_cmixlev 0.707 -loro_surmixlev 0.707',
};

/** The most that FLAC's streamable subset allows at 48 kHz. FFmpeg 9 would take the size of its first packet. */
export const FLAC_BLOCK = '4608';

/** AC-3's encoder would keep the last frames in its delay. */
const FLUSH = '-filter apad=pad_len=256';

const TABLE = {
  flac: { encoder: () => `flac -frame_size ${FLAC_BLOCK}` },
  alac: { encoder: () => 'alac' },
  pcm: { takesFloats: true, encoder: (_, { float, bytes }) => `pcm_${float ? 'f' : 's'}${8 * bytes}le` },
  wavpack: { takesFloats: true, encoder: () => 'wavpack' },
  aac: { lossy: true, delayFrames: 1024, takesFloats: true, encoder: (channels) => `aac -b ${96 * channels}k` },
  ac3: { lossy: true, delayFrames: 256, takesFloats: true, encoder: () => `ac3 -b 640k ${FOLD_DOWN.ac3} ${FLUSH}` },
  eac3: { lossy: true, delayFrames: 256, takesFloats: true, encoder: () => `eac3 -b 640k ${FOLD_DOWN.eac3} ${FLUSH}` },
  // Without the family, FFmpeg 5 puts the channels of 5.0 on the wrong speakers.
  opus: {
    lossy: true,
    delayFrames: 312,
    takesFloats: true,
    encoder: (channels) => `libopus -b ${80 * channels}k -mapping_family ${channels > 2 ? 1 : 0}`,
  },
} satisfies Record<string, Codec>;

export type CodecName = keyof typeof TABLE;

export const CODECS: Readonly<Record<CodecName, Codec>> = TABLE;
export const CODEC_NAMES = Object.keys(TABLE) as CodecName[];

export interface SoundFormat {
  readonly layout: Layout;
  readonly sampleRateHz: number;
  readonly encoding: Encoding;
}

/** For the output's first audio stream alone. FFmpeg 5 calls FLAC and Opus in MP4 experimental. */
export function encoderArguments(codec: CodecName, { layout, encoding }: SoundFormat): string[] {
  const words = `-c ${CODECS[codec].encoder(layout.speakers.length, encoding)}`.split(' ');
  return [...words.map((word) => (word.startsWith('-') ? `${word}:a:0` : word)), '-strict', 'experimental'];
}

const PAIR_BITS = { back: 0x30, side: 0x600 };

/** True if the mask names every speaker of the layout. A lone pair of surrounds may be at the back or the sides. */
export function labels(mask: number, layout: Layout): boolean {
  const own = wavChannelMask(layout);
  const { back, side } = PAIR_BITS;
  const moved = (own & (back | side)) === back ? own ^ back ^ side : own;
  return (mask === own || mask === moved) && mask.toString(2).replaceAll('0', '').length === layout.speakers.length;
}
