// What the package exports: the bounce, for buffers in memory.

import { checkSampleRate } from '../dsp-ts/blocks/sanitise.ts';
import { sourceOfWidth } from '../dsp-ts/connections.ts';
import { findLayout, LAYOUTS, type LayoutName, type Speaker } from '../dsp-ts/layouts.ts';
import { inMemory } from '../dsp-ts/offline/recording.ts';
import { chosenSource } from '../dsp-ts/routing.ts';
import { PARAMETERS, type Parameter, type ParameterId } from '../dsp-ts/settings/parameters.ts';
import { DEFAULT_PRESET, PRESETS, type Preset } from '../dsp-ts/settings/presets.ts';
import { applySetting, type Setting } from '../dsp-ts/settings/values.ts';
import { suggestion } from '../dsp-ts/suggestion.ts';
import type { FoundFault } from './analysis/faults.ts';
import { readSpan } from './analysis/programme-span.ts';
import type { Spec } from './analysis/specs/spec.ts';
import { bounce } from './bounce/bounce.ts';
import { goalsOf } from './bounce/goals.ts';
import type { MasteringReport } from './bounce/mastering-report.ts';
import { prepareBuffers } from './bounce/output/buffers.ts';
import { changesOf, type SourceChange } from './bounce/regions.ts';
import { about } from './errors.ts';
import { asSource } from './formats/input/audio-file.ts';
import { OUTPUT_RATES } from './formats/limits.ts';
import { NO_METADATA } from './formats/metadata/metadata.ts';
import { Job } from './job.ts';
import { presetValues } from './presets/settings.ts';
import { rangeText } from './terminal/typed-numbers.ts';

export type { FoundFault, LayoutName, Parameter, ParameterId, Preset, Setting, SourceChange, Speaker, Spec };

export interface UpmixOptions {
  readonly sampleRateHz: number;
  /** Converts to this rate, through a temporary file. */
  readonly outputSampleRateHz?: number;
  /** Without it, 5.1. */
  readonly layout?: LayoutName;
  /** A factory preset, a preset file or a user's preset. Without it, `natural`. */
  readonly preset?: string;
  /** On top of the preset, in plain units or as text: `{ 'lfe-level': -12, 'widen-corner': '2k' }`. */
  readonly settings?: Readonly<Partial<Record<ParameterId, Setting>>>;
  /** Go on past the input's end, and keep the ring-out. */
  readonly tail?: boolean;
  /** Limits the true peak to this ceiling. */
  readonly truePeakDb?: number;
  /** A delivery spec to meet: its name, a file, or what such a file holds. It may ask for another sample rate. */
  readonly spec?: string | Spec;
  /** Measures and gains only this span, in seconds: `'30-1350'`, or `'30-'` up to the end. */
  readonly programme?: string;
  /** Also gives the dialogue and the M&E. */
  readonly stems?: boolean;
}

export interface Upmix extends MasteringReport {
  /** One for each speaker. They line up with the input, and may pass full scale. */
  readonly channels: Float32Array[];
  /** With `stems`: two more sets of such channels, which sum to those. The M&E is a guide, and keeps a little voice. */
  readonly stems?: { readonly dialogue: Float32Array[]; readonly me: Float32Array[] };
  readonly speakers: readonly Speaker[];
  readonly sampleRateHz: number;
  readonly engine: 'native' | 'typescript';
  /** Of a stereo input: those that `repair` corrected, or that spot checks found without it. */
  readonly faults: readonly FoundFault[];
  /** With `source-detect` on a bed: what it is from each frame on. */
  readonly sourceChanges?: readonly SourceChange[];
  readonly warnings: readonly string[];
}

export const layouts: readonly { readonly name: LayoutName; readonly speakers: readonly Speaker[] }[] = LAYOUTS.map(
  ({ name, speakers }) => ({ name: name as LayoutName, speakers: [...speakers] }),
);
export const presets: readonly Preset[] = structuredClone(PRESETS);
export const parameters: readonly Parameter[] = structuredClone(PARAMETERS);

/** What messages call the buffers. */
const INPUT = 'the input';

const OPTION_NAMES: readonly string[] = [
  'sampleRateHz',
  'outputSampleRateHz',
  'layout',
  'preset',
  'settings',
  'tail',
  'truePeakDb',
  'spec',
  'programme',
  'stems',
] satisfies (keyof UpmixOptions)[];

/** Plain JavaScript has no compiler to catch these. */
function unknownOptionWarnings(options: UpmixOptions): string[] {
  const unknown = Object.keys(options).filter((name) => !OPTION_NAMES.includes(name));
  return unknown.map((name) => `there is no option ${name}, so it has no effect${suggestion(name, OPTION_NAMES)}`);
}

function checkInput(input: readonly Float32Array[]): void {
  if (!Array.isArray(input) || !input.every((channel) => channel instanceof Float32Array)) {
    throw new TypeError('the input must be an array with a Float32Array for each channel');
  }
  if (input.some(({ length }) => length !== input[0].length)) {
    throw new Error(`the input's channels differ in length: ${input.map(({ length }) => length).join(', ')}`);
  }
}

/**
 * Upmixes mono, stereo, 5.0, 5.1, 7.0 or 7.1 in WAV order, as `upstage render` would; or 3.0 or quad, if the
 * setting `source` says so. The input is left as it is. Other work gets a turn after every 16384 frames.
 */
export async function upmix(input: readonly Float32Array[], options: UpmixOptions): Promise<Upmix> {
  const {
    sampleRateHz,
    layout = '5.1',
    preset = DEFAULT_PRESET,
    settings = {},
    tail,
    stems,
    programme,
  } = { ...options };
  checkInput(input);
  if (typeof sampleRateHz !== 'number') throw new TypeError('sampleRateHz must be a number');
  checkSampleRate(sampleRateHz);
  const { outputSampleRateHz: toHz } = options;
  if (toHz !== undefined && !(Number.isInteger(toHz) && toHz >= OUTPUT_RATES.min && toHz <= OUTPUT_RATES.max)) {
    throw new RangeError(`outputSampleRateHz must be a whole number from ${rangeText(OUTPUT_RATES)}`);
  }
  const chosen = presetValues(preset);
  for (const [id, setting] of Object.entries(settings)) if (setting !== undefined) applySetting(chosen, id, setting);
  const goals = goalsOf(chosen, { spec: options.spec, stems, truePeak: options.truePeakDb?.toString() }, 'truePeakDb');
  const wanted = { ...goals, layout: findLayout(layout), sampleRateHz: toHz, tail, stems, programme };
  if (programme !== undefined) readSpan(String(programme), 'programme');
  const source = about(INPUT, () => sourceOfWidth(input.length, chosenSource(chosen)));
  const facts = { path: INPUT, channelMask: 0, fine: true, metadata: async () => NO_METADATA };
  const tracks = [{ input: asSource({ ...inMemory(input, sampleRateHz), ...facts }) }];

  return new Job().run(async (job) => {
    job.warnings.push(...unknownOptionWarnings(options));
    const bounced = await bounce(job, tracks, { ...wanted, source }, prepareBuffers);
    const { programme: opened, analysis, output, mastering } = bounced;
    const { speakers } = opened.plan.written;
    const [channels, dialogue, me] = [0, 1, 2].map(() => output.channels.splice(0, speakers.length));
    const sourceChanges = changesOf(opened.plan, analysis.regions);
    return {
      ...mastering,
      channels,
      ...(stems && { stems: { dialogue, me } }),
      sampleRateHz: opened.source.sampleRateHz,
      speakers: [...speakers],
      engine: job.engineNames.engine,
      faults: analysis.faults,
      ...(sourceChanges && { sourceChanges }),
    };
  });
}
