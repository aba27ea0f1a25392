// Which of a container's audio tracks is the programme's own, and whether another is a real surround mix of it.

import { buffer } from 'node:stream/consumers';
import { type Channels, createChannels } from '../../../../dsp-ts/blocks/context.ts';
import { isRealBed } from '../../../../dsp-ts/offline/real-bed.ts';
import type { ByteFile } from '../../byte-file.ts';
import { deinterleave, ENCODINGS } from '../../wav/samples.ts';
import { type Container, type Stream, tagOf } from './probe.ts';
import { inputArguments, runTool } from './run.ts';

const SECONDARY_FLAGS = ['comment', 'visual_impaired', 'descriptions'];

/** Many files say it only in the track's title: in English, German, French, Spanish, Italian or Russian. */
const SECONDARY_TITLE = /[ck]omm?ent|\u043a\u043e\u043c\u043c\u0435\u043d\u0442|des[ck]ri|h\u00f6rfilm|\bDVS\b|^AD\b/i;

/** Decoding all of a film's surround track would take gigabytes, so it is judged by so many seconds. */
const EXCERPTS = 10;

/** True for commentary and audio description. */
const isSecondary = (track: Stream): boolean =>
  SECONDARY_FLAGS.some((flag) => track.disposition?.[flag]) ||
  ['title', 'handler_name'].some((tag) => SECONDARY_TITLE.test(tagOf(track, tag) ?? ''));

/** Undefined if it isn't stated. Some languages have several codes, as ger, deu and de. */
function languageOf(track: Stream): string | undefined {
  const code = /^[a-z]{2,3}\b/i.exec(tagOf(track, 'language') ?? '')?.[0];
  return code && code !== 'und' ? new Intl.Locale(code).language : undefined;
}

const mayShareLanguage = (a: Stream, b: Stream): boolean =>
  (languageOf(a) ?? languageOf(b)) === (languageOf(b) ?? languageOf(a));

/** The one that a player starts with. */
export const defaultTrack = (tracks: readonly Stream[]): Stream | undefined =>
  tracks.find(({ disposition }) => disposition?.default) ?? tracks[0];

/** The default among those that are no commentary or audio description, and if possible in the default's language. */
export function mainTrack({ tracks }: Container): Stream | undefined {
  const [usual = tracks[0], others] = [defaultTrack(tracks), tracks.filter((track) => !isSecondary(track))];
  return defaultTrack(others.filter((track) => mayShareLanguage(track, usual))) ?? defaultTrack(others);
}

async function excerptsOf(
  file: ByteFile,
  { seconds }: Container,
  { index, channels = 0 }: Stream,
): Promise<Channels[]> {
  const count = Math.min(EXCERPTS, Math.ceil(seconds) || EXCERPTS);
  const excerpts: Channels[] = [];
  for (let i = 0; i < count; i++) {
    const from = Math.max(0, ((i + 0.5) * (seconds || 60)) / count - 0.5).toFixed(3);
    const output = `-map 0:${index} -t 1 -ac ${channels} -f f32le -`.split(' ');
    const ending = await runTool('ffmpeg', ['-nostdin', '-ss', from, ...inputArguments(file), ...output], file, buffer);
    // A track that can't be decoded gives no sound, and so is no real mix.
    const bytes = ending && !ending.failed ? ending.result : Buffer.alloc(0);
    const excerpt = createChannels(channels, bytes.length / (channels * Float32Array.BYTES_PER_ELEMENT));
    deinterleave(excerpt, bytes, ENCODINGS['32f']);
    excerpts.push(excerpt);
  }
  return excerpts;
}

/** A surround mix in this track's language with at least so many channels. It may be the track itself. */
export async function realMixBeside(
  file: ByteFile,
  container: Container,
  track: Stream,
  channels: number,
): Promise<Stream | undefined> {
  for (const other of container.tracks) {
    const wide = (other.channels ?? 0) >= Math.max(3, channels);
    const sameProgramme = other === track || (!isSecondary(other) && mayShareLanguage(other, track));
    if (wide && sameProgramme && isRealBed(await excerptsOf(file, container, other))) return other;
  }
  return undefined;
}
