// What a file's own mask and labels say that its channels are.

import { SOURCES, usualSource } from '../../dsp-ts/connections.ts';
import { LAYOUTS, type Layout, wavChannelMask } from '../../dsp-ts/layouts.ts';
import type { ChannelFormat } from '../formats/channel-format.ts';
import { layoutOfSpeakers, shortLabel, speakersOfLabels, UNKNOWN_SPEAKER } from '../formats/labels.ts';

export const maskText = (mask: number): string => `0x${mask.toString(16).toUpperCase()}`;

export interface FileLayout {
  readonly layout: Layout;
  /** The file's channel for each of the layout's speakers, or -1 for one that is silent. */
  readonly channels: readonly number[];
  /** What was taken for granted, or left out. */
  readonly doubt?: string;
  /** True if only the number of channels speaks for it. */
  readonly guessed?: boolean;
}

/** Layouts that studios have and Upstage doesn't, by their masks and by their speakers. */
const FOREIGN = [
  { name: 'SDDS', masks: [0xff, 0x6cf], speakers: 'C L LFE Ls Lw R Rs Rw' },
  { name: '6.1', masks: [0x13f, 0x70f], speakers: 'C Cs L LFE Ls R Rs' },
  { name: 'LCRS', masks: [0x107], speakers: 'C Cs L R' },
];

/** The bits above these name no speakers. */
const SPEAKER_BITS = 0x3ffff;

const bitsIn = (mask: number): number => (mask & SPEAKER_BITS).toString(2).replaceAll('0', '').length;

export function placed(layout: Layout, speakers: readonly (string | undefined)[] = layout.speakers): FileLayout {
  return { layout, channels: layout.speakers.map((speaker) => speakers.indexOf(speaker)) };
}

/** A mask may leave out the last channels, as it must for the top middle pair. */
export function layoutOfMask({ channels, channelMask }: ChannelFormat): Layout | undefined {
  return LAYOUTS.find(
    (layout) =>
      layout.speakers.length === channels &&
      layout.arrangements.some((_, i) => wavChannelMask(layout, i) === channelMask),
  );
}

const speakersOf = ({ labels, channels }: ChannelFormat): string[] | undefined =>
  labels?.length === channels ? speakersOfLabels(labels) : undefined;

/** A layout; or, as text, why the file is none of ours; or undefined if the file doesn't say. Labels overrule a mask. */
export function identify(file: ChannelFormat): FileLayout | string | undefined {
  const { channels, channelMask, labels, otherKind } = file;
  // The mask of a mono or stereo file is ignored: recorders use it to say where a microphone stood.
  if (channels <= 2) return placed(SOURCES[channels - 1]);
  if (otherKind) return `it is ${otherKind}`;
  const speakers = speakersOf(file);
  const labelled = speakers && layoutOfSpeakers(speakers);
  if (labelled) return placed(labelled, speakers);
  const masked = layoutOfMask(file);
  const whole = bitsIn(channelMask) === channels;
  const usual = usualSource(channels);
  if (masked && (whole || speakers || !usual)) return placed(masked);
  if (!whole && !speakers && !labels?.includes(UNKNOWN_SPEAKER)) return undefined;
  const sorted = speakers?.toSorted().join(' ');
  const foreign = FOREIGN.find((other) => (whole ? other.masks.includes(channelMask) : other.speakers === sorted));
  const kind = foreign ? `it is ${foreign.name}: ` : '';
  if (!whole) return `${kind}its channels are ${labels?.map(shortLabel).join(' ')}`;
  const fault = usual ? `not that of ${usual.name}` : (foreign?.name ?? 'unknown');
  return `${usual ? kind : ''}its channel mask, ${maskText(channelMask)}, is ${fault}`;
}
