// Which speakers a file's channels are.

import { SOURCES, sourceOfWidth } from '../dsp-ts/connections.ts';
import { findLayout, LAYOUTS, type Layout, wavChannelMask } from '../dsp-ts/layouts.ts';
import type { WavContents } from './wav/parse.ts';

export const maskText = (mask: number): string => `0x${mask.toString(16).toUpperCase()}`;

/** The mask of a mono or stereo file is ignored: recorders use it to say where a microphone stood. */
function fits(layout: Layout, { channels, channelMask }: WavContents): boolean {
  const masks = [0, ...layout.arrangements.map((_, i) => wavChannelMask(layout, i))];
  return layout.speakers.length === channels && (channels <= 2 || masks.includes(channelMask));
}

/** Of a file that is to be upmixed. */
export function layoutOfSource(contents: WavContents): Layout {
  const layout = sourceOfWidth(contents.channels);
  if (fits(layout, contents)) return layout;
  throw new Error(`its channel mask, ${maskText(contents.channelMask)}, is not that of ${layout.name}`);
}

/** Of any file. `chosen` overrules the mask. Without either, eight channels are 7.1. */
export function layoutOfFile(contents: WavContents, chosen?: string): Layout {
  const { channels, channelMask } = contents;
  if (chosen !== undefined) {
    const layout = findLayout(chosen);
    if (layout.speakers.length === channels) return layout;
    throw new Error(`it has ${channels} channels, and ${layout.name} has ${layout.speakers.length}`);
  }
  const fitting = LAYOUTS.filter((layout) => fits(layout, contents));
  const usual = fitting.length === 1 ? fitting[0] : fitting.find((layout) => SOURCES.includes(layout));
  if (usual) return usual;
  const names = LAYOUTS.filter(({ speakers }) => speakers.length === channels).map(({ name }) => name);
  if (names.length === 0) throw new Error(`it has ${channels} channels, and no layout has that many`);
  const cause = channelMask === 0 ? 'it has no channel mask' : `its channel mask, ${maskText(channelMask)}, is unknown`;
  throw new Error(`${cause}; if it is ${names.join(' or ')}, say so with --layout`);
}
