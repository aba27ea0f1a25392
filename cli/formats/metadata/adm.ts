// The Audio Definition Model (ITU-R BS.2076) for one bed, with the common definitions of ITU-R BS.2094.

import { type Layout, SPEAKER, type Speaker } from '../../../dsp-ts/layouts.ts';
import { type Chunk, integer } from '../wav/chunks.ts';
import type { WavShape } from '../wav/header.ts';

/** Each speaker's common channel. Where there are two, the second is its place in a layout with rears. */
export const COMMON_CHANNELS: Readonly<Record<Speaker, readonly number[]>> = {
  L: [0x01],
  R: [0x02],
  C: [0x03],
  LFE: [0x04],
  Ls: [0x05, 0x0a],
  Rs: [0x06, 0x0b],
  Lrs: [0x1c],
  Rrs: [0x1d],
  Lw: [0x18],
  Rw: [0x19],
  Ltf: [0x0d, 0x22],
  Rtf: [0x0f, 0x23],
  Ltm: [0x13],
  Rtm: [0x14],
  Ltr: [0x10, 0x1e],
  Rtr: [0x12, 0x1f],
};

/** 7.1.2 has one too, but published copies of it list the wrong channels. */
const COMMON_PACKS: Readonly<Record<string, number>> = {
  mono: 0x01,
  stereo: 0x02,
  '3.0': 0x0a,
  '5.0': 0x0c,
  '5.1': 0x03,
  '7.1': 0x0f,
  '5.1.2': 0x04,
  '5.1.4': 0x05,
  '7.1.4': 0x17,
};
const OWN_PACK = 0x1001;

export const SPEAKER_TYPE = '0001';
export const OBJECT_TYPE = '0003';
export const CHNA_ENTRY_BYTES = 40;
const SECONDS_A_DAY = 86400;

export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

function channelId(layout: Layout, speaker: Speaker): string {
  const places = COMMON_CHANNELS[speaker];
  return SPEAKER_TYPE + hex(places[layout.has[SPEAKER.Lrs] ? places.length - 1 : 0], 4);
}

export function timeText(seconds: number): string {
  const ticks = Math.round(seconds * 1e5);
  const whole = Math.floor(ticks / 1e5);
  const fields = [whole / 3600, (whole / 60) % 60, whole % 60].map((field) =>
    String(Math.floor(field)).padStart(2, '0'),
  );
  return `${fields.join(':')}.${String(ticks % 1e5).padStart(5, '0')}`;
}

export const trackUid = (index: number): string => `ATU_${hex(index + 1, 8)}`;

/** A programme starts at the file's time reference. */
export function programmeSpan({ sampleRateHz, frames }: WavShape, timeReference: number): string {
  const start = (timeReference / sampleRateHz) % SECONDS_A_DAY;
  return `start="${timeText(start)}" end="${timeText(start + frames / sampleRateHz)}"`;
}

/** The ids of channels and packs lack their prefixes. */
export function chnaChunk(tracks: readonly { readonly channel: string; readonly pack: string }[]): Chunk {
  const entries = tracks.flatMap(({ channel, pack }, i) => [
    integer(i + 1, 2),
    Buffer.from(`${trackUid(i)}AT_${channel}_01AP_${pack}\0`),
  ]);
  return { id: 'chna', body: Buffer.concat([integer(tracks.length, 2), integer(tracks.length, 2), ...entries]) };
}

export function axmlChunk(version: string, elements: readonly string[]): Chunk {
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2016" xml:lang="en"><coreMetadata><format>',
    `<audioFormatExtended${version && ` version="${version}"`}>`,
    ...elements,
    '</audioFormatExtended></format></coreMetadata></ebuCoreMain>\n',
  ];
  return { id: 'axml', body: Buffer.from(lines.join('\n')) };
}

/** `chna` and `axml`. The speakers are in the file's order. */
export function admChunks(shape: WavShape, speakers: readonly Speaker[], timeReference = 0): Chunk[] {
  const { layout, sampleRateHz, encoding } = shape;
  const pack = SPEAKER_TYPE + hex(COMMON_PACKS[layout.name] ?? OWN_PACK, 4);
  const tracks = speakers.map((speaker, i) => ({ uid: trackUid(i), channel: channelId(layout, speaker), pack }));
  const span = programmeSpan(shape, timeReference);
  const packReference = `<audioPackFormatIDRef>AP_${pack}</audioPackFormatIDRef>`;
  const ownPack = [
    `<audioPackFormat audioPackFormatID="AP_${pack}" audioPackFormatName="${layout.name}" typeLabel="${SPEAKER_TYPE}" typeDefinition="DirectSpeakers">`,
    ...tracks.map(({ channel }) => `<audioChannelFormatIDRef>AC_${channel}</audioChannelFormatIDRef>`),
    '</audioPackFormat>',
  ];
  const lines = [
    `<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="Upmix" ${span}>`,
    '<audioContentIDRef>ACO_1001</audioContentIDRef></audioProgramme>',
    '<audioContent audioContentID="ACO_1001" audioContentName="Upmix">',
    '<audioObjectIDRef>AO_1001</audioObjectIDRef></audioContent>',
    `<audioObject audioObjectID="AO_1001" audioObjectName="${layout.name} bed">${packReference}`,
    ...tracks.map(({ uid }) => `<audioTrackUIDRef>${uid}</audioTrackUIDRef>`),
    '</audioObject>',
    ...(COMMON_PACKS[layout.name] ? [] : ownPack),
    ...tracks.flatMap(({ uid, channel }) => [
      `<audioTrackUID UID="${uid}" sampleRate="${sampleRateHz}" bitDepth="${8 * encoding.bytes}">`,
      `<audioTrackFormatIDRef>AT_${channel}_01</audioTrackFormatIDRef>${packReference}</audioTrackUID>`,
    ]),
  ];
  return [chnaChunk(tracks), axmlChunk('ITU-R_BS.2076-2', lines)];
}
