import * as v from 'valibot';
import { defaultValues } from './parameters.ts';
import { applySetting } from './values.ts';

export const STATE_FORMAT = 'upstage';
export const STATE_VERSION = 1;

/** Over five hundred times the size of a full state. */
export const LARGEST_STATE_BYTES = 1 << 20;

const NOT_OURS = `not an Upstage preset: it needs "format": "${STATE_FORMAT}", a "version" and "parameters"`;

const Envelope = v.object(
  {
    format: v.literal(STATE_FORMAT, NOT_OURS),
    version: v.pipe(
      v.number('"version" must be a number'),
      v.value(STATE_VERSION, ({ input }) => `its format version is ${input}; this release reads ${STATE_VERSION}`),
    ),
    parameters: v.custom<Record<string, unknown>>(
      (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
      '"parameters" must be an object of ids and values',
    ),
  },
  NOT_OURS,
);

/** The value of every parameter: these settings, and the default for the rest. */
export function valuesOf(settings: Readonly<Record<string, unknown>>): Float64Array {
  const values = defaultValues();
  for (const [id, setting] of Object.entries(settings)) applySetting(values, id, setting);
  return values;
}

/** Reads a preset file or a plugin's saved state, whole or not at all. */
export function readState(json: string): Float64Array {
  return valuesOf(v.parse(Envelope, parseJson(json), { abortEarly: true }).parameters);
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new Error(`not valid JSON: ${(error as Error).message}`);
  }
}
