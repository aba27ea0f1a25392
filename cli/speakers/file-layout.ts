// Which layout a file is read as: the user's word, the file's own, or the usual one of its width.

import { SOURCES, USUAL_SOURCES, usualSource } from '../../dsp-ts/connections.ts';
import { findLayout, holds, LAYOUTS, type Layout, SOURCE_NAMES, USUAL_LAYOUTS } from '../../dsp-ts/layouts.ts';
import type { ChannelFormat } from '../formats/channel-format.ts';
import type { AudioFile, Opener } from '../formats/input/audio-file.ts';
import { namedSpeakers } from '../formats/labels.ts';
import { type FileLayout, identify, layoutOfMask, maskText, placed } from './identify.ts';
import { type MappedFile, mapSpeakers } from './mapping.ts';
import { type ChannelOrder, speakersInOrder } from './order.ts';

/** What the user says that a file holds. */
export interface Declared {
  readonly source?: Layout;
  readonly sourceOrder?: ChannelOrder;
}

function maskFault({ channels, channelMask }: ChannelFormat): string {
  if (channelMask === 0) return 'it has no channel mask';
  return `its channel mask, ${maskText(channelMask)}, doesn't name ${channels} speakers`;
}

function layoutFault({ name, speakers }: Layout): string {
  return `it is ${name}${speakers.some((speaker) => speaker[1] === 't') ? ', which is immersive' : ''}`;
}

function assumed(file: ChannelFormat, usual: Layout, option: string): FileLayout {
  const doubt = `${maskFault(file)}, so it is read as ${usual.name} (${usual.speakers.join(' ')}); ${option} settles that`;
  return { ...placed(usual), doubt, guessed: true };
}

/** The channels that are labelled as its speakers, or else the first ones. */
function declaredLayout(file: ChannelFormat, source: Layout, order: ChannelOrder | undefined): FileLayout {
  const [has, needs] = [file.channels, source.speakers.length];
  if (has < needs)
    throw new Error(`it has ${has} ${has === 1 ? 'channel' : 'channels'}, and ${source.name} has ${needs}`);
  const labelled = order === undefined && needs > 1 ? file.labels && namedSpeakers(file.labels) : undefined;
  const named = labelled && source.speakers.every((speaker) => labelled.includes(speaker));
  const found = placed(source, named ? labelled : speakersInOrder(source, order ?? 'wav'));
  if (has === needs) return found;
  const numbers = found.channels.map((channel) => channel + 1).join(', ');
  return { ...found, doubt: `of its ${has} channels, ${source.name} takes only ${numbers}` };
}

/** Of a file that is to be upmixed. */
export function layoutOfSource(file: ChannelFormat, { source, sourceOrder }: Declared = {}): FileLayout {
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
function layoutOfFile(file: ChannelFormat, chosen?: string): FileLayout {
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
    if (masked && USUAL_LAYOUTS.includes(masked)) return placed(masked);
    const likely = fitting.filter((layout) => USUAL_LAYOUTS.includes(layout));
    const usual = usualSource(channels) ?? (likely.length === 1 ? likely[0] : undefined);
    if (usual) return assumed(file, usual, '--layout');
  }
  if (fitting.length === 0) throw new Error(`it has ${channels} channels, and no layout has that many`);
  const names = fitting.map(({ name }) => name).join(' or ');
  throw new Error(`${found ?? maskFault(file)}; if it is ${names}, say so with --layout`);
}

/** As `layoutOfSource`, but a programme isn't refused for one part: that is kept in a bed which has its speakers. */
function layoutOfPart(part: ChannelFormat, declared: Declared): FileLayout {
  const { source } = declared;
  if (source && part.channels >= source.speakers.length) return layoutOfSource(part, declared);
  const found = identify(part);
  if (typeof found !== 'object' || USUAL_SOURCES.includes(found.layout))
    return layoutOfSource(part, part.channels > 2 ? { sourceOrder: declared.sourceOrder } : {});
  const bed = USUAL_SOURCES.find((wider) => holds(wider, found.layout));
  if (!bed) return layoutOfSource(part);
  const channels = bed.speakers.map((speaker) => found.channels[found.layout.speakers.indexOf(speaker)] ?? -1);
  return {
    layout: bed,
    channels,
    doubt: `a part that is ${found.layout.name} is kept as ${bed.name} with silent channels`,
  };
}

/** A file that is to be upmixed. */
export function mapSource(
  opener: Pick<Opener, 'warnings'>,
  file: AudioFile,
  declared: Declared = {},
): Promise<MappedFile> {
  const sixOfSeven = file.channels === 7 ? ', and --source 5.1 takes the first six channels of 6.1' : '';
  const find = (part: ChannelFormat, isPart: boolean): FileLayout =>
    (isPart ? layoutOfPart : layoutOfSource)(part, declared);
  return mapSpeakers(opener, file, find, `say what they are with --source or --source-order${sixOfSeven}`);
}

/** Any file. `chosen` overrules the mask. */
export function mapFile(opener: Pick<Opener, 'warnings'>, file: AudioFile, chosen?: string): Promise<MappedFile> {
  return mapSpeakers(opener, file, (part) => layoutOfFile(part, chosen), 'say what they are with --layout');
}
