// What hosts store in their projects. Every id here is frozen, and so is the way that it is derived.

import { createHash } from 'node:crypto';
import { type Layout, STEREO } from '../../dsp-ts/layouts.ts';

/** Hosts look for a plugin's presets under this name. */
export const VENDOR = 'Upstage';

export const VST3_CATEGORIES = ['Fx', 'Spatial', 'Up-Downmix'];

export const presetProviderId = (preset: string): string => `audio.upstage.factory-presets.${preset}`;

export const VARIANTS = [
  { id: 'audio.upstage.stereo', name: 'Upstage Stereo', layout: 'stereo' },
  { id: 'audio.upstage.5-1', name: 'Upstage 5.1', layout: '5.1' },
  { id: 'audio.upstage.7-1', name: 'Upstage 7.1', layout: '7.1' },
  { id: 'audio.upstage.5-1-4', name: 'Upstage 5.1.4', layout: '5.1.4' },
  { id: 'audio.upstage.7-1-4', name: 'Upstage 7.1.4', layout: '7.1.4' },
] as const;

/** The four words of a VST3 class id. */
export function classId(id: string): number[] {
  const digest = createHash('sha256').update(id).digest();
  return [0, 4, 8, 12].map((offset) => digest.readUInt32BE(offset));
}

/** A VST3 class id as files spell it. */
export function classIdText(id: string): string {
  return classId(id)
    .map((word) => word.toString(16).toUpperCase().padStart(8, '0'))
    .join('');
}

/** The number of a parameter or a layout. It has 30 bits, as VST3 keeps the top of the range for hosts. */
export function numericId(id: string): number {
  return classId(id)[0] >>> 2;
}

/** The number of an entry in CLAP's menu of port layouts. */
export function connectionId(input: Layout, output: Layout): number {
  if (input === STEREO) return numericId(output.name);
  return input === output ? numericId(output.name) ^ 1 : numericId(`${input.name} to ${output.name}`);
}
