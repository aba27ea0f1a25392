// Where each parameter's control stands. A new row of the table shows up with its group. A new group needs one entry
// in `PLACED`, and until then has a view of its own on the last page.

import { HOLD_GROUP } from '../../dsp-ts/settings/groups/hold.ts';
import { HEIGHT_GROUP, SURROUND_GROUP } from '../../dsp-ts/settings/groups/space.ts';
import { GROUPS, PARAMETERS, type ParameterId, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';

/** Controls under one heading. */
export interface Section {
  readonly title: string;
  /** If it is left out, the section shows the parameters of the group named `title` that have no other place. */
  readonly ids?: readonly ParameterId[];
  /** A method's group. The section shows only while that method is chosen. */
  readonly of?: string;
}

/** One row of sections, with room for about thirteen controls. A plot takes the room of three. */
export interface View {
  /** Saved projects store this name, so it must not change. */
  readonly name: string;
  readonly sections: readonly Section[];
}

/** A step of a mixer's work. Its first view is always there, and the others while they have something to show. */
export interface Page {
  readonly name: string;
  readonly views: readonly View[];
}

/** These have their places in the bars at the top and the bottom, or beside what they act on. */
const ELSEWHERE: readonly string[] = [
  'monitor',
  'monitor-layout',
  'monitor-layout-more',
  'bypass',
  'source',
  'source-more',
  'latency',
  'repair',
  'speech-solo',
  'speech-mute',
];

const only = (title: string, ...ids: ParameterId[]): Section => ({ title, ids });
const details = (group: string): Section => ({ title: group, of: group });

function view(name: string, ...sections: (Section | string)[]): View {
  return { name, sections: sections.map((section) => (typeof section === 'string' ? { title: section } : section)) };
}

/** Each stands first in all views of its page, so it stays under the pointer as they change. */
const METHOD = only('Upmix', 'method');
const MONO_METHOD = only('Mono', 'mono-method');

const DECODER = only('Lt/Rt in', 'matrix-decode', 'matrix-form', 'matrix-shift');
const ENCODER = only('Lt/Rt out', 'matrix-encode', 'matrix-form', 'matrix-shift');

const SUBWOOFER = only('Subwoofer in 2.1', 'subwoofer', 'subwoofer-crossover');
const SPREAD_CENTRE = { ...only('Spread centre', 'spread-centre-level', 'spread-centre-delay'), of: 'Spread' };

const PLACED: readonly Page[] = [
  {
    name: 'Source',
    views: [
      view('Input', MONO_METHOD, only('Input', 'source', 'source-detect', 'source-hold', 'repair'), 'Setup', DECODER),
      view('Mono bands', MONO_METHOD, details('Mono bands')),
      view('Mono room', MONO_METHOD, details('Mono room')),
      view(HOLD_GROUP, MONO_METHOD, details(HOLD_GROUP)),
    ],
  },
  {
    name: 'Centre and dialogue',
    views: [view('Centre', METHOD, 'Centre', details('Classic centre'), SPREAD_CENTRE)],
  },
  {
    name: 'Space',
    views: [
      view('Surrounds', METHOD, 'Space'),
      view('Tone and delay', METHOD, SURROUND_GROUP, HEIGHT_GROUP),
      view('Widener', METHOD, 'Widener'),
      view('Classic', METHOD, details('Classic centre')),
      view('Spread', METHOD, details('Spread')),
      view('Object', METHOD, details('Object')),
    ],
  },
  { name: 'Speakers', views: [view('Trims', SPEAKER_GROUP), view('Bass', 'Bass', SUBWOOFER)] },
  { name: 'Output', views: [view('Output', 'Fold-down', ENCODER, 'Output', 'Limiter')] },
];

const sectionsOf = ({ views }: Page): Section[] => views.flatMap(({ sections }) => sections);
const SECTIONS = PLACED.flatMap(sectionsOf);

/** The parameters that have a place of their own. A method's details still list all of theirs. */
const TAKEN = [...ELSEWHERE, ...SECTIONS.flatMap(({ ids, of }) => (of ? [] : (ids ?? [])))];

export function controlsOf({ title, ids }: Section): readonly ParameterId[] {
  return (
    ids ??
    PARAMETERS.filter(({ id, group }) => group === title && !TAKEN.includes(id)).map(({ id }) => id as ParameterId)
  );
}

const UNPLACED = GROUPS.filter((group) => !SECTIONS.some(({ title, ids }) => title === group && !ids))
  .filter((title) => controlsOf({ title }).length > 0)
  .map((group) => view(group, group));

export const PAGES: readonly Page[] = PLACED.map((page) =>
  page === PLACED[PLACED.length - 1] ? { ...page, views: [...page.views, ...UNPLACED] } : page,
);

const PLACES = PAGES.flatMap((page) => page.views.map((each) => ({ page, view: each })));

/** Where a remembered tab opens. The tabs of 0.1.0 were named after groups, but for the first. */
export function placeOf(tab: string): { page: Page; view: View } {
  return (
    PLACES.find((place) => place.view.name === tab) ??
    PLACES.find((place) => place.view.sections.some(({ title }) => title === tab)) ??
    placeOf('Surrounds')
  );
}
