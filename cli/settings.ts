import { readFileSync, statSync } from 'node:fs';
import { PRESETS } from '../dsp-ts/settings/presets.ts';
import { LARGEST_STATE_BYTES, readState, valuesOf } from '../dsp-ts/settings/state.ts';
import { applySetting } from '../dsp-ts/settings/values.ts';
import { about } from './messages.ts';

/** Windows editors save UTF-16, or UTF-8 with a byte-order mark. JSON starts in ASCII, so a zero byte tells too. */
function decodeText(bytes: Buffer): string {
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const littleEndian = bytes[0] === 0xff || bytes[1] === 0;
  return new TextDecoder(bigEndian ? 'utf-16be' : littleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

function presetValues(nameOrPath: string): Float64Array {
  const factory = PRESETS.find(({ name }) => name === nameOrPath.toLowerCase());
  if (factory) return valuesOf(factory.parameters);
  return about(`preset ${nameOrPath}`, () => {
    const stats = statSync(nameOrPath, { throwIfNoEntry: false });
    if (!stats?.isFile()) throw new Error(`it is neither a file nor one of ${PRESETS.map((p) => p.name).join(', ')}`);
    if (stats.size > LARGEST_STATE_BYTES) throw new Error(`a preset has at most ${LARGEST_STATE_BYTES} bytes`);
    return readState(decodeText(readFileSync(nameOrPath)));
  });
}

/** The value of every parameter: the preset's, with each `id=value` on top. */
export function resolveSettings(preset: string, assignments: readonly string[]): Float64Array {
  const values = presetValues(preset);
  for (const assignment of assignments) {
    about(`--set ${assignment}`, () => {
      const split = assignment.indexOf('=');
      if (split < 0) throw new Error('write it as id=value');
      applySetting(values, assignment.slice(0, split).trim(), assignment.slice(split + 1));
    });
  }
  return values;
}
