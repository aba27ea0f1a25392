// Which speakers a file's channels are.

import { SOURCES, usualSource } from '../../dsp-ts/connections.ts';
import { findLayout, LAYOUTS, type Layout, SOURCE_NAMES, wavChannelMask } from '../../dsp-ts/layouts.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import type { AudioFile, Channelling } from '../input/audio-file.ts';
import { layoutOfSpeakers, shortLabel, speakersOfLabels } from './labels.ts';
import { type ChannelOrder, speakersInOrder } from './order.ts';

export const maskText = (mask: number): string => `0x${mask.toString(16).toUpperCase()}`;

export interface FileLayout {
  readonly layout: Layout;
  /** The file's channel for each of the layout's speakers. */
  readonly channels: readonly number[];
  /** What was taken for granted, or left out. */
  readonly doubt?: string;
}

/** What the user says that a file holds. */
export interface Declared {
  readonly source?: Layout;
  readonly sourceOrder?: ChannelOrder;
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

function placed(layout: Layout, speakers: readonly string[] = layout.speakers): FileLayout {
  return { layout, channels: layout.speakers.map((speaker) => speakers.indexOf(speaker)) };
}

/** A mask may leave out the last channels, as it must for the top middle pair. */
function layoutOfMask({ channels, channelMask }: Channelling): Layout | undefined {
  return LAYOUTS.find(
    (layout) =>
      layout.speakers.length === channels &&
      layout.arrangements.some((_, i) => wavChannelMask(layout, i) === channelMask),
  );
}

const speakersOf = ({ labels, channels }: Channelling): string[] | undefined =>
  labels?.length === channels ? speakersOfLabels(labels) : undefined;

/** A layout; or, as text, why the file is none of ours; or undefined if the file doesn't say. Labels overrule a mask. */
function identify(file: Channelling): FileLayout | string | undefined {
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
  if (!whole && !speakers) return undefined;
  const sorted = speakers?.toSorted().join(' ');
  const foreign = FOREIGN.find((other) => (whole ? other.masks.includes(channelMask) : other.speakers === sorted));
  const kind = foreign ? `it is ${foreign.name}: ` : '';
  if (!whole) return `${kind}its channels are ${labels?.map(shortLabel).join(' ')}`;
  const fault = usual ? `not that of ${usual.name}` : (foreign?.name ?? 'unknown');
  return `${usual ? kind : ''}its channel mask, ${maskText(channelMask)}, is ${fault}`;
}

function maskFault({ channels, channelMask }: Channelling): string {
  if (channelMask === 0) return 'it has no channel mask';
  return `its channel mask, ${maskText(channelMask)}, doesn't name ${channels} speakers`;
}

function layoutFault({ name, speakers }: Layout): string {
  return `it is ${name}${speakers.some((speaker) => speaker[1] === 't') ? ', which is immersive' : ''}`;
}

function assumed(file: Channelling, usual: Layout, option: string): FileLayout {
  const doubt = `${maskFault(file)}, so it is read as ${usual.name} (${usual.speakers.join(' ')}); ${option} settles that`;
  return { ...placed(usual), doubt };
}

/** The channels that are labelled as its speakers, or else the first ones. */
function declaredLayout(file: Channelling, source: Layout, order: ChannelOrder | undefined): FileLayout {
  const [has, needs] = [file.channels, source.speakers.length];
  if (has < needs)
    throw new Error(`it has ${has} ${has === 1 ? 'channel' : 'channels'}, and ${source.name} has ${needs}`);
  const labelled = order === undefined && needs > 1 ? speakersOf(file) : undefined;
  const named = labelled && source.speakers.every((speaker) => labelled.includes(speaker));
  const found = placed(source, named ? labelled : speakersInOrder(source, order ?? 'wav'));
  if (has === needs) return found;
  const numbers = found.channels.map((channel) => channel + 1).join(', ');
  return { ...found, doubt: `of its ${has} channels, ${source.name} takes only ${numbers}` };
}

/** Of a file that is to be upmixed. */
export function layoutOfSource(file: Channelling, { source, sourceOrder }: Declared = {}): FileLayout {
  if (source) return declaredLayout(file, source, sourceOrder);
  const usual = usualSource(file.channels);
  const found = identify(file);
  if (usual && found === undefined) {
    return sourceOrder ? declaredLayout(file, usual, sourceOrder) : assumed(file, usual, '--source or --source-order');
  }
  if (typeof found === 'object' && SOURCES.includes(found.layout)) {
    return sourceOrder ? declaredLayout(file, found.layout, sourceOrder) : found;
  }
  const cause = typeof found === 'object' ? layoutFault(found.layout) : (found ?? maskFault(file));
  const ask = 'to read its first channels as one of those, name it in --source';
  throw new Error(`${cause}; it has ${file.channels} channels; Upstage takes ${SOURCE_NAMES.join(', ')}; ${ask}`);
}

/** Of any file. `chosen` overrules the mask. */
export function layoutOfFile(file: Channelling, chosen?: string): FileLayout {
  const { channels } = file;
  if (chosen !== undefined) {
    const layout = findLayout(chosen);
    if (layout.speakers.length === channels) return declaredLayout(file, layout, undefined);
    throw new Error(`it has ${channels} channels, and ${layout.name} has ${layout.speakers.length}`);
  }
  const found = identify(file);
  if (typeof found === 'object') return found;
  const fitting = LAYOUTS.filter(({ speakers }) => speakers.length === channels);
  if (found === undefined) {
    const masked = layoutOfMask(file);
    if (masked) return placed(masked);
    const usual = usualSource(channels) ?? (fitting.length === 1 ? fitting[0] : undefined);
    if (usual) return assumed(file, usual, '--layout');
  }
  if (fitting.length === 0) throw new Error(`it has ${channels} channels, and no layout has that many`);
  const names = fitting.map(({ name }) => name).join(' or ');
  throw new Error(`${found ?? maskFault(file)}; if it is ${names}, say so with --layout`);
}

/** A view of the file with the layout's channels alone, in its order. */
export function inLayout(file: AudioFile, { channels }: FileLayout): Recording & Pick<AudioFile, 'path' | 'waitFor'> {
  let unused = new Float32Array(0);
  return {
    path: file.path,
    sampleRateHz: file.sampleRateHz,
    get frames() {
      return file.frames;
    },
    channels: channels.length,
    waitFor: file.waitFor,
    read(outputs, start) {
      if (unused.length !== outputs[0].length) unused = new Float32Array(outputs[0].length);
      const all = new Array<Float32Array>(file.channels).fill(unused);
      for (const [i, channel] of channels.entries()) all[channel] = outputs[i];
      file.read(all, start);
    },
  };
}
