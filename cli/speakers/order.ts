import { type Layout, SPEAKERS, type Speaker } from '../../dsp-ts/layouts.ts';

export const CHANNEL_ORDERS = ['wav', 'smpte', 'film'] as const;

export type ChannelOrder = (typeof CHANNEL_ORDERS)[number];

/** The LFE ends the bed, and the heights follow it. */
const FILM = 'L C R Lw Rw Ls Rs Lrs Rrs LFE Ltf Rtf Ltm Rtm Ltr Rtr'.split(' ') as Speaker[];

export function speakersInOrder({ speakers }: Layout, order: ChannelOrder): readonly Speaker[] {
  if (order === 'wav') return speakers;
  return (order === 'film' ? FILM : SPEAKERS).filter((speaker) => speakers.includes(speaker));
}
