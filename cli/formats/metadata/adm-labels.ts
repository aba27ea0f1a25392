// Which speaker each channel of an ADM file is for: a common one of ITU-R BS.2094, or one that its `axml` defines.

import type { Bytes } from '../byte-file.ts';
import type { ChannelFormat } from '../channel-format.ts';
import { speakerOfLabel, UNKNOWN_SPEAKER } from '../labels.ts';
import { bodyOf, type ChunkPlace } from '../wav/chunks.ts';
import { CHNA_ENTRY_BYTES, COMMON_CHANNELS, OBJECT_TYPE, SPEAKER_TYPE } from './adm.ts';
import { ROOM_PLACES } from './adm-dolby.ts';

/** Room for a dozen entries for each of the most channels. */
const LONGEST_CHNA_BYTES = 2 ** 17;

/** A master's `axml` can have hundreds of megabytes, so it is searched in pieces. No speaker's definition is as long as their overlap. */
const PIECE_BYTES = 2 ** 19;
const OVERLAP_BYTES = 2 ** 13;

const FIRST_OWN_NUMBER = 0x1000;

const OTHER_KINDS: Readonly<Record<string, ChannelFormat['otherKind']>> = {
  [OBJECT_TYPE]: 'ADM with objects',
  '0004': 'Ambisonics',
};

/** Common channels that Upstage doesn't write. */
const OTHER_COMMON: Readonly<Record<number, string>> = { 9: 'Cs', 32: 'LFE' };

/** The azimuth of ITU-R BS.2051 goes to the left. */
function labelAtAngle(upper: boolean, azimuth: number): string {
  const [side, angle] = [azimuth > 0 ? 'L' : 'R', Math.abs(azimuth)];
  if (angle === 0 || angle === 180) return upper ? UNKNOWN_SPEAKER : angle === 0 ? 'C' : 'Cs';
  if (upper) return side + (angle <= 60 ? 'tf' : angle <= 100 ? 'tm' : 'tr');
  return side + (angle <= 45 ? '' : angle <= 70 ? 'w' : angle <= 120 ? 's' : 'rs');
}

const coordinateIn = (xml: string, name: string): number =>
  Number(new RegExp(`position\\s+coordinate=["']${name}["']\\s*>([^<]+)`).exec(xml)?.[1]);

/** An object stands for a speaker if it stays at that speaker's place, as a point and at its full level. */
function labelOfObject(xml: string): string {
  const plain = xml.match(/<(?:\w+:)?audioBlockFormat\s/g)?.length === 1 && !/[<:](gain|width|diffuse)[\s>]/.test(xml);
  const place = `${[coordinateIn(xml, 'X'), coordinateIn(xml, 'Y'), coordinateIn(xml, 'Z') || 0]}`;
  const [speaker = ''] = Object.entries(ROOM_PLACES).find(([name, at]) => name !== 'LFE' && `${at}` === place) ?? [];
  return plain ? speaker : '';
}

function labelOfDefinition(xml: string): string {
  for (const [, content] of xml.matchAll(/speakerLabel>([^<>]+)</g)) {
    const text = content.trim().replace(/^urn:.*:/, '');
    const [, layer, azimuth] = /^([MU])([+-]\d{3})$/.exec(text) ?? [];
    if (layer) return labelAtAngle(layer === 'U', Number(azimuth));
    const speaker = /^LFE1?$/.test(text) ? 'LFE' : speakerOfLabel(text);
    if (speaker) return speaker;
  }
  if (/typeDefinition=["']lowPass/.test(xml)) return 'LFE';
  const [azimuth, elevation, x, y, z] = ['azimuth', 'elevation', 'X', 'Y', 'Z'].map((name) => coordinateIn(xml, name));
  const angle = Number.isNaN(azimuth) ? Math.round((Math.atan2(-x, y) * 180) / Math.PI) : azimuth;
  return Number.isNaN(angle) || elevation < 0 || z < 0 ? UNKNOWN_SPEAKER : labelAtAngle(elevation > 0 || z > 0, angle);
}

/** The label for each id of a speaker's channel format, and for those of the track formats that lead to it. */
function labelsById({ readAt, size }: Bytes, axml: ChunkPlace): Map<string, string> {
  const [labels, channelOfTrack] = [new Map<string, string>(), new Map<string, string>()];
  const elements = /<(?:\w+:)?audio(Channel|Stream)Format\s[^>]{0,999}ID=["'](A[CS]_000[13]\w{4})["']/g;
  const end = Math.min(size, axml.offset + axml.bytes);
  for (let at = axml.offset; at < end; at += PIECE_BYTES) {
    const text = readAt(at, Math.min(PIECE_BYTES + OVERLAP_BYTES, end - at)).toString('latin1');
    const found = [...text.matchAll(elements)];
    for (const [i, { 1: kind, 2: id, index }] of found.entries()) {
      if (index >= PIECE_BYTES) break;
      // One that is never closed ends where the next starts.
      const stop = Math.min(index + OVERLAP_BYTES, found[i + 1]?.index ?? Infinity);
      const [xml] = text.slice(index, stop).split(new RegExp(`</(?:\\w+:)?audio${kind}Format>`), 1);
      const [channel, track] = [/AC_\w{8}/, /AT_\w{8}/].map((pattern) => pattern.exec(xml)?.[0].toUpperCase());
      if (kind === 'Channel')
        labels.set(id.toUpperCase(), (id.includes(`_${OBJECT_TYPE}`) ? labelOfObject : labelOfDefinition)(xml));
      else if (channel && track) channelOfTrack.set(track, channel);
    }
  }
  for (const [track, channel] of channelOfTrack) labels.set(track, labels.get(channel) ?? commonLabel(channel) ?? '');
  return labels;
}

function commonLabel(id: string): string | undefined {
  const number = Number.parseInt(id.slice(-4), 16);
  const [speaker] = Object.entries(COMMON_CHANNELS).find(([, numbers]) => numbers.includes(number)) ?? [];
  return number < FIRST_OWN_NUMBER ? (speaker ?? OTHER_COMMON[number] ?? UNKNOWN_SPEAKER) : undefined;
}

/** A channel that is no speaker, or that nothing defines, has an empty label. */
export function labelsInAdm(
  file: Bytes,
  chnaPlace: ChunkPlace,
  axml: ChunkPlace | undefined,
  channels: number,
): Pick<ChannelFormat, 'labels' | 'otherKind'> {
  const chna = bodyOf(file.readAt, chnaPlace, LONGEST_CHNA_BYTES);
  const labels = new Array<string>(channels).fill('');
  let own: Map<string, string> | undefined;
  const ownLabel = (id: string): string => {
    own ??= axml ? labelsById(file, axml) : new Map();
    return own.get(id) ?? own.get(id.replace('AT_', 'AC_')) ?? '';
  };
  let otherKind: ChannelFormat['otherKind'];
  for (let at = 4; at + CHNA_ENTRY_BYTES <= chna.length; at += CHNA_ENTRY_BYTES) {
    const channel = chna.readUInt16LE(at) - 1;
    const [id, type] = /^A[TC]_(\w{4})\w{4}/.exec(chna.toString('latin1', at + 14, at + 28).toUpperCase()) ?? [];
    if (!id || channel < 0 || channel >= channels) continue;
    if (type === SPEAKER_TYPE) labels[channel] = commonLabel(id) ?? ownLabel(id);
    if (type === OBJECT_TYPE) labels[channel] = ownLabel(id);
    // Two objects may share a place, which two speakers don't.
    if (!labels[channel] || labels.indexOf(labels[channel]) < channel) otherKind ??= OTHER_KINDS[type];
  }
  return { labels: labels.some(Boolean) ? labels : undefined, otherKind };
}
