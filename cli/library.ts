// What the package exports: the bounce, for buffers in memory.

import type { AmbisonicChannel } from '../dsp-ts/ambisonics.ts';
import { checkOptionTypes } from '../dsp-ts/argument-types.ts';
import { checkSampleRate } from '../dsp-ts/blocks/sanitise.ts';
import { sourceOfWidth } from '../dsp-ts/connections.ts';
import { LAYOUTS, type LayoutName, type Speaker as Loudspeaker } from '../dsp-ts/layouts.ts';
import type { SourceChange } from '../dsp-ts/offline/plan/source-parts.ts';
import { changesOf } from '../dsp-ts/offline/plan/source-parts.ts';
import { inMemory } from '../dsp-ts/offline/recording.ts';
import type { FoundFault, UndecidedFault } from '../dsp-ts/offline/repair/findings.ts';
import type { Spec } from '../dsp-ts/offline/specs/spec.ts';
import { chosenSource } from '../dsp-ts/routing.ts';
import { PARAMETERS, type Parameter, type ParameterId } from '../dsp-ts/settings/parameters.ts';
import { DEFAULT_PRESET, PRESETS_BY_AGE, type Preset } from '../dsp-ts/settings/presets.ts';
import type { Setting } from '../dsp-ts/settings/values.ts';
import { suggestion } from '../dsp-ts/suggestion.ts';
import { readSpan } from './analysis/programme-span.ts';
import { bounce } from './bounce/bounce.ts';
import { goalsOf, LOUDNESS_RANGE, soundOptionsOf } from './bounce/goals.ts';
import type { BounceOptions } from './bounce/options.ts';
import { prepareBuffers } from './bounce/output/buffers.ts';
import type { MasteringReport } from './bounce/public-types.ts';
import { about } from './errors.ts';
import { asSource } from './formats/input/audio-file.ts';
import { OUTPUT_RATES } from './formats/limits.ts';
import { NO_METADATA } from './formats/metadata/metadata.ts';
import { Job } from './job.ts';
import { rangeText, readNumber } from './terminal/typed-numbers.ts';

export type { FoundFault, LayoutName, Parameter, ParameterId, Preset, Setting, SourceChange, Spec, UndecidedFault };
export type Speaker = Loudspeaker | AmbisonicChannel;

export interface UpmixOptions {
  readonly sampleRateHz: number;
  /** Converts to this rate, through a temporary file. */
  readonly outputSampleRateHz?: number;
  /** Without it, 5.1. `binaural` is the version for headphones. */
  readonly layout?: LayoutName | 'binaural';
  /** `auto`, which chooses by the sound; a factory preset, a preset file or a user's preset. Without it, `natural`. */
  readonly preset?: string;
  /** On top of the preset, in plain units or as text: `{ 'lfe-level': -12, 'widen-corner': '2k' }`. */
  readonly settings?: Readonly<Partial<Record<ParameterId, Setting>>>;
  /** Go on past the input's end, and keep the ring-out. */
  readonly tail?: boolean;
  /** Keeps a seamless loop seamless. */
  readonly loop?: boolean;
  /** One gain gives this integrated loudness, in LUFS; or with `matchLoudness`, that of the input. */
  readonly loudness?: number;
  readonly matchLoudness?: boolean;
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
  /** What the preset `auto` chose, and why. */
  readonly preset?: string;
  readonly reason?: string;
  readonly engine: 'native' | 'typescript';
  /** Of a stereo input: those that `repair` corrected, or that spot checks found without it. */
  readonly faults: readonly FoundFault[];
  /** Those that its sound neither shows nor rules out. */
  readonly undecidedFaults: readonly UndecidedFault[];
  /** With `source-detect` on a bed: what it is from each frame on. */
  readonly sourceChanges?: readonly SourceChange[];
  readonly warnings: readonly string[];
}

export const layouts: readonly { readonly name: LayoutName; readonly speakers: readonly Speaker[] }[] = LAYOUTS.map(
  ({ name, speakers }) => ({ name: name as LayoutName, speakers: [...speakers] }),
);
export const presets: readonly Preset[] = structuredClone(PRESETS_BY_AGE);
export const parameters: readonly Parameter[] = structuredClone(PARAMETERS);

/** What messages call the buffers. */
const INPUT = 'the input';

/** Plain JavaScript has no compiler to check these. */
const OPTION_TYPES: Readonly<Record<keyof UpmixOptions, string>> = {
  sampleRateHz: 'number',
  outputSampleRateHz: 'number',
  layout: 'string',
  preset: 'string',
  settings: 'object',
  tail: 'boolean',
  loop: 'boolean',
  loudness: 'number',
  matchLoudness: 'boolean',
  truePeakDb: 'number or string',
  spec: 'string or object',
  programme: 'string',
  stems: 'boolean',
};
const OPTION_NAMES = Object.keys(OPTION_TYPES) as (keyof UpmixOptions)[];

/** At most one of each group can be asked for. */
const CONFLICTS = [
  ['loudness', 'matchLoudness', 'spec'],
  ['loop', 'tail'],
  ['loop', 'programme'],
] as const;

/** Throws for a wrong option, and gives a warning for each unknown one. */
function checkOptions(options: UpmixOptions): string[] {
  checkOptionTypes(options, OPTION_TYPES);
  for (const names of CONFLICTS) {
    const given = names.filter((name) => options[name] !== undefined && options[name] !== false);
    if (given.length > 1) throw new Error(`${given[0]} cannot be used with ${given[1]}`);
  }
  const { sampleRateHz, outputSampleRateHz: toHz, programme } = options;
  checkSampleRate(sampleRateHz);
  if (toHz !== undefined && !(Number.isInteger(toHz) && toHz >= OUTPUT_RATES.min && toHz <= OUTPUT_RATES.max)) {
    throw new RangeError(`outputSampleRateHz must be a whole number from ${rangeText(OUTPUT_RATES)}`);
  }
  if (programme !== undefined) readSpan(programme, 'programme');
  const unknown = Object.keys(options).filter((name) => !Object.hasOwn(OPTION_TYPES, name));
  return unknown.map((name) => `there is no option ${name}, so it has no effect${suggestion(name, OPTION_NAMES)}`);
}

function bounceOptionsOf(options: UpmixOptions): BounceOptions {
  const { layout = '5.1', preset = DEFAULT_PRESET, tail, loop, stems, programme, loudness, spec } = options;
  const settings = Object.entries(options.settings ?? {}).filter(([, setting]) => setting !== undefined);
  const sound = soundOptionsOf(layout, preset, settings);
  const goals = goalsOf(sound.settings, { spec, stems, truePeak: options.truePeakDb?.toString() }, 'truePeakDb');
  const lufs = loudness === undefined ? undefined : readNumber('loudness', LOUDNESS_RANGE, `${loudness}`);
  const level = { ...goals, loudness: options.matchLoudness ? ('input' as const) : lufs };
  return { ...sound, ...level, sampleRateHz: options.outputSampleRateHz, tail, loop, stems, programme };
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
  checkInput(input);
  const warnings = checkOptions({ ...options });
  const wanted = bounceOptionsOf(options);
  const source = about(INPUT, () => sourceOfWidth(input.length, chosenSource(wanted.settings)));
  const facts = { path: INPUT, channelMask: 0, fine: true, metadata: async () => NO_METADATA };
  const tracks = [{ input: asSource({ ...inMemory(input, options.sampleRateHz), ...facts }) }];

  return new Job().run(async (job) => {
    job.warnings.push(...warnings);
    const bounced = await bounce(job, tracks, { ...wanted, source }, prepareBuffers);
    const { programme: opened, analysis, output, mastering } = bounced;
    const { speakers } = opened.plan.written;
    const [channels, dialogue, me] = [0, 1, 2].map(() => output.channels.splice(0, speakers.length));
    const sourceChanges = changesOf(opened.plan, analysis.regions);
    return {
      ...mastering,
      channels,
      ...(options.stems && { stems: { dialogue, me } }),
      sampleRateHz: opened.source.sampleRateHz,
      speakers: [...speakers],
      ...(analysis.advice && { preset: analysis.advice.preset, reason: analysis.advice.reason }),
      engine: job.engineNames.engine,
      faults: analysis.faults,
      undecidedFaults: analysis.undecidedFaults,
      ...(sourceChanges && { sourceChanges }),
    };
  });
}
