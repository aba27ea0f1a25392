// What the input has and a finished file doesn't. Each loss is worded to follow "the input's".

import { type Container, type Stream, tagOf } from '../input/ffmpeg/probe.ts';
import { type Comment, isOfProgramme, plainName } from './comments.ts';
import { languageOf } from './languages.ts';
import type { Mux } from './mux.ts';
import { isCover, streamText } from './streams.ts';

/** A stream of the input, and its copy. */
export type Pair = readonly [Stream, Stream | undefined];

/** Users' words for ffprobe's. Empty for what only describes the coding, or the old level. */
const SIDE_DATA: Readonly<Record<string, string>> = {
  'DOVI configuration record': 'Dolby Vision',
  'Spherical Mapping': '360° projection',
  'Display Matrix': 'rotation',
  'CPB properties': '',
  'Audio Service Type': '',
  'Replay Gain': '',
};

const WAV_ORDER = /^L R( C)?( LFE)?( Lrs Rrs)?( Ls Rs)?( Lt. Rt.)*$/;

/** The traits that a copy should have too. */
function traitsOf(stream: Stream): string[] {
  const { side_data_list: sides = [], disposition = {}, channels = 0, channel_layout: layout, speakers } = stream;
  const colours = [stream.color_primaries, stream.color_transfer, stream.color_space];
  const order = speakers?.join(' ');
  const language = languageOf(tagOf(stream, 'language'));
  return [
    ...sides.map(
      ({ side_data_type: type = '', type: kind }) => kind !== '2D' && (SIDE_DATA[type] ?? type.toLowerCase()),
    ),
    // The upmix may take the place of the default track.
    ...Object.keys(disposition).map((flag) => disposition[flag] && !(channels && flag === 'default') && `${flag} flag`),
    ...colours.map((colour) => colour && !/unknown|reserved/.test(colour) && `colour description ${colour}`),
    channels > 2 &&
      (order && !WAV_ORDER.test(order) ? `speaker order ${order}` : layout && layout !== 'unknown' && 'speaker labels'),
    language && `language ${language}`,
  ].filter((trait) => typeof trait === 'string' && trait !== '') as string[];
}

const tagsOf = ({ tags = {} }: Pick<Stream, 'tags'>): Comment[] => Object.entries(tags) as [string, string][];

/** A container may give a tag another name or place, or its value another form. */
function lostTags(wanted: readonly Comment[], holder: Pick<Stream, 'tags'>, output: Container): string[] {
  const names = new Set(tagsOf(holder).map(([name]) => plainName(name)));
  const values = new Set([output, ...output.streams].flatMap(tagsOf).map(([, value]) => value));
  const isKept = ([name, value]: Comment): boolean =>
    /^language$/i.test(name) || names.has(plainName(name)) || (value.length > 3 && values.has(value));
  return [
    ...new Set(
      wanted.filter((tag) => tag[1].trim() && isOfProgramme(tag) && !isKept(tag)).map(([name]) => `tag ${name}`),
    ),
  ];
}

function lossesOfCopy([stream, copy]: Pair, input: Container, output: Container): string[] {
  if (!copy) return [streamText(stream)];
  const hiddenIn = ({ packets }: Container, { index }: Stream): number =>
    new Set(packets.flatMap((packet) => (packet.stream === index && packet.hidden ? packet.seconds : []))).size;
  // An edit list's rounding alone may hide the last picture, and an encoder's delay a few packets of sound.
  const [shown, usual] = [hiddenIn(input, stream) - hiddenIn(output, copy), stream.channels ? 8 : 1];
  const trimmed = shown > usual && stream.codec_name === copy.codec_name && stream.codec_type !== 'subtitle';
  const traits = traitsOf(stream).filter((trait) => !traitsOf(copy).includes(trait));
  const losses = [...new Set(traits), ...lostTags(tagsOf(stream), copy, output)];
  if (trimmed) losses.push(`edit list, which hid ${shown} ${stream.channels ? 'packets' : 'pictures'}`);
  return losses.map((loss) => `${loss}, in ${streamText(stream)}`);
}

export function lossesOf(
  { input, source, tags, covers, chapters }: Mux,
  output: Container,
  pairs: readonly Pair[],
): string[] {
  const wanted = covers.length + (source?.copied.streams.filter(isCover).length ?? 0);
  const lostCovers = wanted - output.streams.filter(isCover).length;
  const lostChapters = chapters.length - output.chapters.length;
  return [
    ...(source ? pairs.flatMap((pair) => lossesOfCopy(pair, source.survey, output)) : []),
    ...(input?.details().filter((detail) => !output.details().includes(detail)) ?? []),
    ...(lostChapters > 0 ? [`chapters (${lostChapters} of ${chapters.length})`] : []),
    ...(lostCovers > 0 ? [`cover art (${lostCovers} of ${wanted})`] : []),
    ...lostTags([...tags, ...(source?.keepsTags ? tagsOf(source.container) : [])], output, output),
  ];
}
