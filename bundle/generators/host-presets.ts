// The settings that hosts get: those of a new instance, and the factory presets for their own browsers.

import { FACTORY_PRESET_FIELD } from '../../cli/native/vst3-presets.ts';
import type { Parameter } from '../../dsp-ts/settings/parameters.ts';
import type { Preset } from '../../dsp-ts/settings/presets.ts';
import { STATE_FORMAT, STATE_VERSION } from '../../dsp-ts/settings/state.ts';

const VSTPRESET_VERSION = 1;
const HEADER_BYTES = 48;

/**
 * What a new instance starts with, and what a host's "reset to default" returns to. Without `source-detect`, a real mix
 * on a surround bus would lose all but L and R. A state that lacks a parameter still gets the table's default.
 */
export function defaultInHosts(parameter: Parameter): number {
  return parameter.id === 'source-detect' ? 1 : parameter.default;
}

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
