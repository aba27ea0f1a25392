// The names that other programs give to speakers, in iXML and at the end of a split file's name.

import { orderOf } from '../../dsp-ts/ambisonics.ts';
import { LAYOUTS, type Layout, type Position, type Speaker } from '../../dsp-ts/layouts.ts';
import type { ChannelFormat } from './channel-format.ts';

/** Ours, then those of Pro Tools, Nuendo, FFmpeg and recorders. */
const LABELS: Readonly<Record<Speaker, string>> = {
  L: 'l left fl',
  R: 'r right fr',
  C: 'c centre center fc',
  LFE: 'lfe lf',
  Ls: 'ls lss sl',
  Rs: 'rs rss sr',
  Lrs: 'lrs lsr bl',
  Rrs: 'rrs rsr br',
  Lw: 'lw lc flc',
  Rw: 'rw rc frc',
  Ltf: 'ltf tl tfl',
  Rtf: 'rtf tr tfr',
  Ltm: 'ltm lts tsl',
  Rtm: 'rtm rts tsr',
  Ltr: 'ltr trl tbl',
  Rtr: 'rtr trr tbr',
};

/** No layout of ours has a centre surround, but a file that names one isn't 7.0. */
const CENTRE_SURROUND = 'Cs';

/** The label of a speaker that a file places, but that no layout of ours has. */
export const UNKNOWN_SPEAKER = '?';

const SPEAKER_BY_LABEL = new Map<string, Speaker | typeof CENTRE_SURROUND>([
  ...Object.entries(LABELS).flatMap(([speaker, labels]) =>
    labels.split(' ').map((label) => [label, speaker as Speaker] as const),
  ),
  ['cs', CENTRE_SURROUND],
  ['bc', CENTRE_SURROUND],
]);

/** Nuendo names places, not roles: its Ls is the rear speaker of 7.1. */
const NUENDO_BED: Partial<Record<Position, string>> = {
  frontLeft: 'L',
  frontRight: 'R',
  frontCentre: 'C',
  lowFrequency: 'LFE',
  backLeft: 'Ls',
  backRight: 'Rs',
};
const NUENDO_OTHERS: Partial<Record<Position, string>> = {
  alone: 'C',
  sideLeft: 'Sl',
  sideRight: 'Sr',
  leftOfCentre: 'Lc',
  rightOfCentre: 'Rc',
  topFrontLeft: 'Tl',
  topFrontRight: 'Tr',
  topSideLeft: 'Tsl',
  topSideRight: 'Tsr',
  topBackLeft: 'Trl',
  topBackRight: 'Trr',
};
const NUENDO_GROUPS: Readonly<Record<string, string>> = { stereo: 'MIX', '5.1': '5.1' };

/** The iXML FUNCTION that Nuendo gives this speaker. */
export function nuendoLabel(layout: Layout, speaker: Speaker): string {
  if (orderOf(layout) > 0) return `${speaker}-${['FOA', 'SOA', 'TOA'][orderOf(layout) - 1]}`;
  const position = layout.arrangements[0][layout.speakers.indexOf(speaker)];
  const inBed = NUENDO_BED[position];
  return inBed ? `${inBed}-${NUENDO_GROUPS[layout.name] ?? '7.1_PROXIMITY'}` : `${NUENDO_OTHERS[position]}-GENERIC`;
}

/** Without the group that iXML puts after a dash, or the RC_ (room-centric) that Dolby puts in front. */
export const shortLabel = (label: string): string => label.split('-')[0].trim().replace(/^RC_/i, '');

export function speakerOfLabel(label: string): Speaker | typeof CENTRE_SURROUND | undefined {
  return SPEAKER_BY_LABEL.get(shortLabel(label).toLowerCase());
}

/** The speaker of each channel whose label names one. */
export function namedSpeakers(labels: readonly string[]): (string | undefined)[] {
  const named = labels.map(speakerOfLabel);
  const twice = new Set(labels.filter((_, i) => named[i] === 'Ls').map(shortLabel)).size > 1;
  return named.map((speaker, i) => {
    // Beside a name for the side, plain Ls is the rear. Without any, the rear is the only surround.
    if (twice && /^[lr]s$/i.test(shortLabel(labels[i]))) return `${speaker?.[0]}rs`;
    return speaker?.endsWith('rs') && !named.includes('Ls') ? `${speaker[0]}s` : speaker;
  });
}

/** The speaker of each channel. Undefined unless the labels name a different one for each. */
export function speakersOfLabels(labels: readonly string[] | undefined): string[] | undefined {
  if (!labels) return undefined;
  const speakers = namedSpeakers(labels);
  return new Set(speakers).size === labels.length && !speakers.includes(undefined) ? (speakers as string[]) : undefined;
}

export function layoutOfSpeakers(speakers: readonly string[]): Layout | undefined {
  return LAYOUTS.find(
    (layout) =>
      layout.speakers.length === speakers.length && layout.speakers.every((speaker) => speakers.includes(speaker)),
  );
}

export function otherKindOf(labels: readonly string[] = []): ChannelFormat['otherKind'] {
  const ambisonic = (label: string): boolean => /^ACN\d|^[WXYZ](-|$)/i.test(label);
  return labels.length >= 4 && labels.slice(0, 4).every(ambisonic) ? 'Ambisonics' : undefined;
}
