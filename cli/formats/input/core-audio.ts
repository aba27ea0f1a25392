// Core Audio's channel layout, as AIFF, CAF and QuickTime state it.

import type { Header } from '../wav/contents.ts';

const TAG = { descriptions: 0, bitmap: 1, ambisonic: 107, sevenOne: 128 };

const SPEAKERS_BY_TAG: Readonly<Record<number, string>> = {
  108: 'L R Ls Rs',
  114: 'C L R',
  117: 'L R C Ls Rs',
  118: 'L R Ls Rs C',
  119: 'L C R Ls Rs',
  120: 'C L R Ls Rs',
  121: 'L R C LFE Ls Rs',
  122: 'L R Ls Rs C LFE',
  123: 'L C R Ls Rs LFE',
  124: 'C L R Ls Rs LFE',
  125: 'L R C LFE Ls Rs Cs',
  126: 'L R C LFE Ls Rs Lc Rc',
  127: 'C Lc Rc L R Ls Rs LFE',
  129: 'L R Ls Rs C LFE Lc Rc',
  140: 'L R Ls Rs C Lrs Rrs',
  143: 'C L R Ls Rs Lrs Rrs',
  150: 'L C R',
  183: 'C L R Ls Rs Lrs Rrs LFE',
};

/** By the number in a channel's description, which takes 20 bytes. Higher numbers, but for the rears, place nothing. */
const DESCRIBED = ` L R C LFE Ls Rs Lc Rc Cs Lss Rss ? Ltf ? Rtf Ltr ? Rtr${' '.repeat(15)}Lrs Rrs`.split(' ');

/** The tag of 7.1 counts only with `sevenOne`: Apple puts the sides first, and FFmpeg before version 7 the rears. */
export function speakersIn(layout?: Buffer, sevenOne?: string): Pick<Header, 'channelMask' | 'labels' | 'ambisonic'> {
  if (!layout || layout.length < 8) return { channelMask: 0 };
  const tag = layout.readUInt16BE(0);
  const described: string[] = [];
  for (let at = 12; tag === TAG.descriptions && at + 20 <= layout.length; at += 20) {
    described.push(DESCRIBED[layout.readUInt32BE(at)]);
  }
  const tagged = (tag === TAG.sevenOne ? sevenOne : SPEAKERS_BY_TAG[tag])?.split(' ');
  return {
    channelMask: tag === TAG.bitmap ? layout.readUInt32BE(4) : 0,
    labels: described.length > 0 && described.every(Boolean) ? described : tagged,
    ambisonic: tag === TAG.ambisonic,
  };
}
