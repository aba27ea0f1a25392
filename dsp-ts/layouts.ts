import { suggestion } from './suggestion.ts';

/** Each speaker's bit in a WAV channel mask, its bit in a VST3 arrangement and its CLAP surround id, where it has one. */
export const POSITIONS = {
  frontLeft: { wav: 0, vst3: 0, clap: 0 },
  frontRight: { wav: 1, vst3: 1, clap: 1 },
  frontCentre: { wav: 2, vst3: 2, clap: 2 },
  alone: { wav: 2, vst3: 19, clap: 2 },
  lowFrequency: { wav: 3, vst3: 3, clap: 3 },
  backLeft: { wav: 4, vst3: 4, clap: 4 },
  backRight: { wav: 5, vst3: 5, clap: 5 },
  leftOfCentre: { wav: 6, vst3: 6, clap: 6 },
  rightOfCentre: { wav: 7, vst3: 7, clap: 7 },
  sideLeft: { wav: 9, vst3: 9, clap: 9 },
  sideRight: { wav: 10, vst3: 10, clap: 10 },
  topFrontLeft: { wav: 12, vst3: 12, clap: 12 },
  topFrontRight: { wav: 14, vst3: 14, clap: 14 },
  topBackLeft: { wav: 15, vst3: 15, clap: 15 },
  topBackRight: { wav: 17, vst3: 17, clap: 17 },
  topSideLeft: { wav: null, vst3: 24, clap: 18 },
  topSideRight: { wav: null, vst3: 25, clap: 19 },
  wideLeft: { wav: null, vst3: 59, clap: null },
  wideRight: { wav: null, vst3: 60, clap: null },
} as const;

export type Position = keyof typeof POSITIONS;

export const SPEAKERS = [
  'L',
  'R',
  'C',
  'LFE',
  'Ls',
  'Rs',
  'Lrs',
  'Rrs',
  'Lw',
  'Rw',
  'Ltf',
  'Rtf',
  'Ltm',
  'Rtm',
  'Ltr',
  'Rtr',
] as const;

export type Speaker = (typeof SPEAKERS)[number];

/** Where the signal chain keeps each speaker, whatever the layout. */
export const SPEAKER = Object.fromEntries(SPEAKERS.map((speaker, speakerIndex) => [speaker, speakerIndex])) as Record<
  Speaker,
  number
>;

type Placement = Partial<Record<Speaker, Position>>;

export interface Layout<Name extends string = string> {
  readonly name: Name;
  /** In channel order, which WAV and VST3 share. L and R come first, except in mono. */
  readonly speakers: readonly Speaker[];
  /** The speaker of each speaker, and for each speaker whether it is taken. */
  readonly indices: readonly number[];
  readonly has: readonly boolean[];
  /** The position of each speaker. The first list is the usual one; hosts may ask for the others. */
  readonly arrangements: readonly (readonly Position[])[];
}

function layout<Name extends string>(name: Name, placement: Placement, ...alternatives: Placement[]): Layout<Name> {
  const arrangements = [{}, ...alternatives].map((moved) => Object.values({ ...placement, ...moved }));
  const speakers = Object.keys(placement) as Speaker[];
  const indices = speakers.map((speaker) => SPEAKER[speaker]);
  return { name, speakers, indices, has: SPEAKERS.map((speaker) => speaker in placement), arrangements };
}

const FRONT: Placement = { L: 'frontLeft', R: 'frontRight' };
const CENTRE: Placement = { C: 'frontCentre' };
const LFE: Placement = { LFE: 'lowFrequency' };
const SURROUNDS: Placement = { Ls: 'backLeft', Rs: 'backRight' };
const SIDES: Placement = { Ls: 'sideLeft', Rs: 'sideRight' };
const REARS: Placement = { Lrs: 'backLeft', Rrs: 'backRight' };
const WIDES: Placement = { Lw: 'leftOfCentre', Rw: 'rightOfCentre' };
const TOP_FRONTS: Placement = { Ltf: 'topFrontLeft', Rtf: 'topFrontRight' };
const TOP_MIDDLES: Placement = { Ltm: 'topSideLeft', Rtm: 'topSideRight' };
const TOP_REARS: Placement = { Ltr: 'topBackLeft', Rtr: 'topBackRight' };
const BED_5_0: Placement = { ...FRONT, ...CENTRE, ...SURROUNDS };
const BED_5_1: Placement = { ...FRONT, ...CENTRE, ...LFE, ...SURROUNDS };
const BED_7_0: Placement = { ...FRONT, ...CENTRE, ...REARS, ...SIDES };
const BED_7_1: Placement = { ...FRONT, ...CENTRE, ...LFE, ...REARS, ...SIDES };
const BED_9_1: Placement = { ...FRONT, ...CENTRE, ...LFE, ...REARS, ...WIDES, ...SIDES };
const FRONTS_IN_MIDDLE: Placement = { Ltf: 'topSideLeft', Rtf: 'topSideRight' };
const MIDDLES_IN_FRONT: Placement = { Ltm: 'topFrontLeft', Rtm: 'topFrontRight' };
const NAMED_WIDES: Placement = { Lw: 'wideLeft', Rw: 'wideRight' };

const USUAL_TABLE = [
  layout('mono', { C: 'alone' }, CENTRE, { C: 'frontLeft' }),
  layout('stereo', FRONT),
  layout('2.1', { ...FRONT, ...LFE }),
  layout('3.0', { ...FRONT, ...CENTRE }),
  layout('quad', { ...FRONT, ...SURROUNDS }, SIDES),
  layout('5.0', BED_5_0, SIDES),
  layout('5.1', BED_5_1, SIDES),
  layout('7.0', BED_7_0),
  layout('7.1', BED_7_1),
  layout('5.1.2', { ...BED_5_1, ...TOP_FRONTS }, SIDES, FRONTS_IN_MIDDLE),
  layout('5.1.4', { ...BED_5_1, ...TOP_FRONTS, ...TOP_REARS }, SIDES),
  layout('7.1.2', { ...BED_7_1, ...TOP_MIDDLES }, MIDDLES_IN_FRONT),
  layout('7.1.4', { ...BED_7_1, ...TOP_FRONTS, ...TOP_REARS }),
  layout('9.1.6', { ...BED_9_1, ...TOP_FRONTS, ...TOP_REARS, ...TOP_MIDDLES }, NAMED_WIDES),
] as const;

const MORE_TABLE = [
  layout('5.0.2', { ...BED_5_0, ...TOP_FRONTS }, SIDES, FRONTS_IN_MIDDLE),
  layout('5.0.4', { ...BED_5_0, ...TOP_FRONTS, ...TOP_REARS }, SIDES),
  layout('7.0.2', { ...BED_7_0, ...TOP_MIDDLES }, MIDDLES_IN_FRONT),
  layout('7.0.4', { ...BED_7_0, ...TOP_FRONTS, ...TOP_REARS }),
  layout('7.0.6', { ...BED_7_0, ...TOP_FRONTS, ...TOP_REARS, ...TOP_MIDDLES }),
  layout('7.1.6', { ...BED_7_1, ...TOP_FRONTS, ...TOP_REARS, ...TOP_MIDDLES }),
  layout('9.1.4', { ...BED_9_1, ...TOP_FRONTS, ...TOP_REARS }, NAMED_WIDES),
] as const;

export type LayoutName = (typeof USUAL_TABLE | typeof MORE_TABLE)[number]['name'];

/** What a bare number of channels may stand for. They are the options of `monitor-layout`, so the list is closed. */
export const USUAL_LAYOUTS: readonly Layout[] = USUAL_TABLE;

/** These are known only by their names or their speakers. They are the options of `monitor-layout-more`. */
export const MORE_LAYOUTS: readonly Layout[] = MORE_TABLE;

export const LAYOUTS: readonly Layout[] = [...USUAL_LAYOUTS, ...MORE_LAYOUTS];

export function findLayout(name: string): Layout {
  const found = LAYOUTS.find((candidate) => candidate.name === name.toLowerCase());
  if (found) return found;
  const names = LAYOUTS.map((candidate) => candidate.name);
  throw new Error(`unknown layout "${name}": choose from ${names.join(', ')}${suggestion(name, names)}`);
}

export const MONO = findLayout('mono');
export const STEREO = findLayout('stereo');

/** What an input of some width usually carries, and the options of `source`. */
export const USUAL_SOURCE_NAMES = ['mono', 'stereo', '5.0', '5.1', '7.0', '7.1'];
export const MORE_SOURCE_NAMES = ['3.0', 'quad'];

/** What the input may carry. All but the first two are beds. */
export const SOURCE_NAMES = [...USUAL_SOURCE_NAMES, ...MORE_SOURCE_NAMES];

/** A source takes the first so many speakers: those of 7.1, unless the input has more. */
export function sourceSpeakerCount(input: Layout): number {
  return Math.max(SPEAKER.Rrs, ...input.indices) + 1;
}

/** The options of `monitor-layout`. */
export const MONITOR_LAYOUT_NAMES = USUAL_LAYOUTS.filter((other) => other !== MONO).map(({ name }) => name);

/** True if `wider` has every speaker of `narrower`. */
export function holds(wider: Layout, narrower: Layout): boolean {
  for (let i = 0; i < narrower.indices.length; i++) if (!wider.has[narrower.indices[i]]) return false;
  return true;
}

/** WAV has no bit for the top middle pair. Those channels come last, and the mask leaves them out. */
export function wavChannelMask({ arrangements }: Layout, arrangement = 0): number {
  return arrangements[arrangement].reduce((mask, position) => {
    const bit = POSITIONS[position].wav;
    return bit === null ? mask : mask | (1 << bit);
  }, 0);
}
