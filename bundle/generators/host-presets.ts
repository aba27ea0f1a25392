// The factory presets, as hosts' own browsers get them.

import { FACTORY_PRESET_FIELD } from '../../cli/native/vst3-presets.ts';
import type { Preset } from '../../dsp-ts/settings/presets.ts';
import { STATE_FORMAT, STATE_VERSION } from '../../dsp-ts/settings/state.ts';

const VSTPRESET_VERSION = 1;
const HEADER_BYTES = 48;

export function stateOfPreset({ name, parameters }: Preset): string {
  return JSON.stringify({ format: STATE_FORMAT, version: STATE_VERSION, [FACTORY_PRESET_FIELD]: name, parameters });
}

function integer(value: number, bytes: 4 | 8): Buffer {
  const field = Buffer.alloc(bytes);
  field.writeUInt32LE(value);
  return field;
}

/** A header, the component's state, and a list of chunks that has only that one. */
export function vstPreset(classId: string, preset: Preset): Buffer {
  const state = Buffer.from(stateOfPreset(preset));
  const header = ['VST3', integer(VSTPRESET_VERSION, 4), classId, integer(HEADER_BYTES + state.length, 8)];
  const list = ['List', integer(1, 4), 'Comp', integer(HEADER_BYTES, 8), integer(state.length, 8)];
  return Buffer.concat([...header, state, ...list].map((part) => Buffer.from(part)));
}
