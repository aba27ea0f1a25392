import { holds, LAYOUTS, type Layout } from '../../dsp-ts/layouts.ts';
import { SoundingChannels } from '../../dsp-ts/offline/sounding-channels.ts';
import { about } from '../errors.ts';
import type { ChannelFormat } from '../formats/channel-format.ts';
import type { AudioFile, AudioSource, Opener } from '../formats/input/audio-file.ts';
import { refuseBitstream } from '../formats/input/bitstream/guard.ts';
import { secondsText } from '../formats/input/timeline.ts';
import { objectionTo } from './guess.ts';
import type { FileLayout } from './identify.ts';

export interface MappedPart extends FileLayout {
  readonly start: number;
  readonly end: number;
}

export interface MappedFile {
  /** It has the speakers of every part. */
  readonly layout: Layout;
  readonly parts: readonly MappedPart[];
  /** The layout's channels alone, in its order. Those that a part lacks are silent there. */
  readonly reader: AudioSource & Pick<AudioFile, 'path'>;
  /** The file's other channels that had sound in what has been read. */
  soundingUnread(): number[];
}

/** More would bury the message. */
const MOST_NAMED_PARTS = 6;

function readerOf(
  file: AudioFile,
  layout: Layout,
  parts: readonly MappedPart[],
  sounding: SoundingChannels,
): MappedFile['reader'] {
  const spares: Float32Array[] = [];
  const readPart = (part: MappedPart, outputs: readonly Float32Array[], start: number): void => {
    const { length } = outputs[0];
    const all = new Array<Float32Array>(file.channels);
    const unread = [...all.keys()].filter((channel) => !part.channels.includes(channel));
    for (const channel of unread) {
      if (spares[channel]?.length !== length) spares[channel] = new Float32Array(length);
      all[channel] = spares[channel];
    }
    for (const [i, speaker] of layout.speakers.entries()) {
      const channel = part.channels[part.layout.speakers.indexOf(speaker)] ?? -1;
      if (channel < 0) outputs[i].fill(0);
      else all[channel] = outputs[i];
    }
    file.read(all, start);
    sounding.take(all, unread);
    refuseBitstream(
      file,
      all,
      part.channels.filter((channel) => channel >= 0),
      start,
    );
  };
  return {
    path: file.path,
    sampleRateHz: file.sampleRateHz,
    frames: file.frames,
    channels: layout.speakers.length,
    waitFor: file.waitFor,
    read(outputs, start) {
      for (const part of parts) {
        const from = Math.max(0, part === parts[0] ? 0 : part.start - start);
        const to = Math.min(outputs[0].length, part.end - start);
        const within = (output: Float32Array): Float32Array => output.subarray(from, to);
        if (to > from) readPart(part, outputs.map(within), start + from);
      }
    },
  };
}

function changesText(parts: readonly MappedPart[], sampleRateHz: number): string {
  const named = parts.slice(0, MOST_NAMED_PARTS);
  const texts = named.map(({ layout, start }) => `${layout.name} from ${secondsText(start, sampleRateHz)}`);
  const more = parts.length > named.length ? `, and ${parts.length - named.length} more parts` : '';
  return `its channels change on the way, and each part is taken as it is: ${texts.join(', ')}${more}`;
}

/** `find` gives the layout of the file, or of a part of it. `settles` says how the user overrules a guess. */
export async function mapSpeakers(
  { warnings }: Pick<Opener, 'warnings'>,
  file: AudioFile,
  find: (channelFormat: ChannelFormat, isPart: boolean) => FileLayout,
  settles: string,
): Promise<MappedFile> {
  const { path, sampleRateHz, parts: given } = file;
  const parts = (given ?? [{ ...file, start: 0 }]).map(({ start, ...channelFormat }, i) => {
    const subject = given ? `${path}, from ${secondsText(start, sampleRateHz)} on` : path;
    return {
      ...about(subject, () => find(channelFormat, given !== undefined)),
      start,
      end: given?.[i + 1]?.start ?? Infinity,
    };
  });
  const [first] = parts;
  const objection = first.guessed && !given && (await objectionTo(file, first.layout));
  if (objection) {
    const guess = `it doesn't name its ${file.channels} channels, and they don't sound like ${first.layout.name}`;
    throw new Error(`${path}: ${guess}: ${objection}; ${settles}`);
  }
  const layout = given ? LAYOUTS.find((wide) => parts.every((part) => holds(wide, part.layout))) : first.layout;
  if (!layout) throw new Error(`${path}: no layout has the speakers of all its parts`);
  const changes = parts.filter((part, i) => part.layout !== parts[i - 1]?.layout);
  const doubts = [...parts.map(({ doubt }) => doubt), changes.length > 1 && changesText(changes, sampleRateHz)];
  warnings.push(...doubts.flatMap((doubt) => (doubt ? [`${path}: ${doubt}`] : [])));
  const sounding = new SoundingChannels();
  return { layout, parts, reader: readerOf(file, layout, parts, sounding), soundingUnread: () => sounding.found };
}

export function unheardText(names: readonly string[]): string {
  return `${names.join(', ')} ${names.length === 1 ? "carries sound, but isn't" : "carry sound, but aren't"} heard`;
}
