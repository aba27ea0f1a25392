// iXML: the names of a file's channels, and the notes of the recorder or the DAW that made it.

import type { Element, Node } from '@xmldom/xmldom';
import type { Layout, Speaker } from '../../../dsp-ts/layouts.ts';
import { nuendoLabel, otherKindOf, speakersOfLabels } from '../labels.ts';
import { xmlOf } from './xml-text.ts';

export interface Ixml {
  readonly tracks: readonly { readonly channel: number; readonly role: string; readonly name: string }[];
  /** As XML: the elements that hold for an upmix too, and likewise Nuendo's attributes. */
  readonly kept: string;
  readonly keptAttributes: string;
}

/** What describes the old file alone, or is written anew. */
const STALE_ELEMENTS = new RegExp(
  `^(${[
    'IXML_VERSION|TRACK_LIST|FILE_SET|FILE_UID|LOUDNESS|STEINBERG|UPSTAGE',
    'AUDIO_BIT_DEPTH|CURRENT_FILENAME|BWF_UMID|BWF_CODING_HISTORY|BWF_LOUDNESS_.*|BWF_MAX_.*',
  ].join('|')})$`,
);
const STALE_ATTRIBUTES = ['AudioSpeakerArrangement', 'AudioSampleFormatSize'];

/** Nuendo's own numbers for the layouts that a mask can't express. */
const NUENDO_ARRANGEMENTS: Readonly<Record<string, number>> = {
  '7.0.2': 48,
  '7.1.2': 33,
  '7.1.6': 51,
  '9.1.4': 53,
  '9.1.6': 55,
};

const childrenOf = (parent: Element | undefined, name?: string): Element[] =>
  [...(parent?.childNodes ?? [])].filter(
    (node): node is Element => node.nodeType === node.ELEMENT_NODE && (name === undefined || node.nodeName === name),
  );

const textIn = (parent: Element, name: string): string => childrenOf(parent, name)[0]?.textContent?.trim() ?? '';

/** Some recorders write Latin-1, and most leave room after the text. */
function textOf(body: Buffer): string {
  const bytes = body.includes(0) ? body.subarray(0, body.indexOf(0)) : body;
  const text = bytes.toString();
  return (Buffer.from(text).equals(bytes) ? text : bytes.toString('latin1')).trim();
}

/** The upmix is a new file, made from the one that this id stands for. */
function nameParent(root: Element): void {
  const [id, document] = [textIn(root, 'FILE_UID'), root.ownerDocument];
  if (!id || !document) return;
  const history = childrenOf(root, 'HISTORY')[0] ?? root.appendChild(document.createElement('HISTORY'));
  const parent = childrenOf(history, 'PARENT_UID')[0] ?? history.appendChild(document.createElement('PARENT_UID'));
  parent.textContent = id;
}

function readRoot(root: Element): Ixml {
  const tracks = childrenOf(childrenOf(root, 'TRACK_LIST')[0], 'TRACK').map((track, i) => ({
    channel: (Number(textIn(track, 'INTERLEAVE_INDEX')) || i + 1) - 1,
    role: textIn(track, 'FUNCTION'),
    name: textIn(track, 'NAME'),
  }));
  const attributes = childrenOf(childrenOf(childrenOf(root, 'STEINBERG')[0], 'ATTR_LIST')[0], 'ATTR');
  nameParent(root);
  const isStale = ({ nodeName, parentNode }: Node): boolean =>
    (parentNode === root || parentNode?.parentNode === root) && STALE_ELEMENTS.test(nodeName);
  return {
    tracks,
    kept: xmlOf(childrenOf(root), isStale),
    keptAttributes: xmlOf(attributes.filter((attribute) => !STALE_ATTRIBUTES.includes(textIn(attribute, 'NAME')))),
  };
}

/** Undefined unless it is XML. */
export async function parseIxml(body: Buffer): Promise<Ixml | undefined> {
  const text = textOf(body);
  if (text === '') return { tracks: [], kept: '', keptAttributes: '' };
  const { DOMParser } = await import('@xmldom/xmldom');
  try {
    // It mends small faults, such as a bare &, and throws on the rest.
    const root = new DOMParser({ onError: () => {} }).parseFromString(text, 'text/xml').documentElement;
    return root ? readRoot(root) : undefined;
  } catch {
    return undefined;
  }
}

/** The tracks' functions, or else their names, if either says what each channel is. */
export function labelsInIxml({ tracks }: Ixml, channels: number): string[] | undefined {
  return (['role', 'name'] as const)
    .map((field) =>
      Array.from({ length: channels }, (_, i) => tracks.find(({ channel }) => channel === i)?.[field] ?? ''),
    )
    .find((labels) => speakersOfLabels(labels) ?? otherKindOf(labels));
}

export interface IxmlContents {
  readonly layout: Layout;
  /** Those in this file, in its order. One alone is a part of a split mix. */
  readonly speakers: readonly Speaker[];
  readonly fingerprint?: string;
}

const element = (name: string, content: string | number): string =>
  content === '' ? '' : `<${name}>${content}</${name}>`;

export const fingerprintElement = (fingerprint: string): string => element('RECIPE', fingerprint);

export function writeIxml(carried: Ixml | undefined, { layout, speakers, fingerprint = '' }: IxmlContents): Buffer {
  const tracks = speakers.map((speaker, i) => {
    const number = speakers.length === 1 ? layout.speakers.indexOf(speaker) + 1 : i + 1;
    const fields = [element('CHANNEL_INDEX', number), element('INTERLEAVE_INDEX', i + 1), element('NAME', speaker)];
    return element('TRACK', fields.join('') + element('FUNCTION', nuendoLabel(layout, speaker)));
  });
  const arrangement = speakers.join() === layout.speakers.join() ? NUENDO_ARRANGEMENTS[layout.name] : undefined;
  const attribute = `<FLAGS>2</FLAGS><NAME>AudioSpeakerArrangement</NAME><TYPE>int</TYPE><VALUE>${arrangement}</VALUE>`;
  const attributes = (arrangement ? element('ATTR', attribute) : '') + (carried?.keptAttributes ?? '');
  const index = element('FILE_SET_INDEX', layout.speakers.indexOf(speakers[0]) + 1);
  const parts = [
    element('IXML_VERSION', '2.10'),
    carried?.kept ?? '',
    speakers.length < layout.speakers.length
      ? element('FILE_SET', element('TOTAL_FILES', layout.speakers.length) + index)
      : '',
    element('TRACK_LIST', element('TRACK_COUNT', speakers.length) + tracks.join('')),
    element('STEINBERG', element('ATTR_LIST', attributes)),
    element('UPSTAGE', fingerprintElement(fingerprint)),
  ];
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${element('BWFXML', parts.join(''))}\n`;
  return Buffer.from(text.padEnd(text.length + (Buffer.byteLength(text) % 2), '\n'));
}
