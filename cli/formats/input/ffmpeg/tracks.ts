// A container's audio tracks, as the user counts them: from 1.

import { type Container, type Stream, tagOf } from './probe.ts';

export function checkTracks(wanted: readonly number[], count: number): void {
  const missing = wanted.find((number) => number > count);
  if (missing === undefined) return;
  throw new Error(`it has ${count} audio ${count === 1 ? 'track' : 'tracks'}, so there is no track ${missing}`);
}

/** As in "2 (ac3, 5.1, eng, "Commentary", default)". */
export function trackText(track: Stream, index: number): string {
  const { codec_name: codec, channel_layout: layout, channels, disposition } = track;
  const [language, title] = [tagOf(track, 'language'), tagOf(track, 'title')];
  const facts = [
    codec,
    channels === 1 ? 'mono' : (layout ?? `${channels} channels`),
    language !== 'und' && language,
    title && JSON.stringify(title),
    disposition?.default && 'default',
  ];
  return `${index + 1} (${facts.filter(Boolean).join(', ')})`;
}

export const tracksText = ({ tracks }: Container): string => tracks.map(trackText).join(', ');

/** For a file of several, of which none was asked for. */
export function unreadTracks(container: Container): string {
  const { tracks } = container;
  const joins = tracks.filter(({ channels }) => channels === 1).length > 1 ? ', and --track 1,2 joins mono ones' : '';
  return `has ${tracks.length} audio tracks, and only the first is read: ${tracksText(container)}; --track picks another${joins}`;
}

/** The speaker that a mono track is meant for, if it names one. */
export const labelOfTrack = ({ channel_layout: layout = '' }: Stream): string =>
  layout === 'mono' ? 'FC' : (/\((\w+)\)$/.exec(layout)?.[1] ?? '');
