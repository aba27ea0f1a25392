// What a bounce aims at, from its options, its settings and its spec.

import { chosenOrder } from '../../dsp-ts/ambisonics.ts';
import { findLayout, STEREO } from '../../dsp-ts/layouts.ts';
import { type Limits, rangeOf, type Spec } from '../../dsp-ts/offline/specs/spec.ts';
import { CEILINGS_DB } from '../../dsp-ts/settings/groups/limiter.ts';
import { parameterIndex } from '../../dsp-ts/settings/parameters.ts';
import { DEFAULT_PRESET } from '../../dsp-ts/settings/presets.ts';
import { applySetting, type Setting } from '../../dsp-ts/settings/values.ts';
import { findSpec } from '../analysis/find-spec.ts';
import { meansAuto, presetValues } from '../presets/settings.ts';
import { readNumber } from '../terminal/typed-numbers.ts';
import type { BounceOptions, MasterOptions } from './options.ts';
import { dolbyRateFor } from './output/adm-profiles.ts';

const [LIMITER, CEILING, BYPASS] = (['limiter', 'ceiling', 'bypass'] as const).map(parameterIndex);

const STEM_SPOILERS = ['speech-solo', 'speech-mute', 'bypass'] as const;

/** EBU Tech 3341 lets a meter read a true peak 0.2 dB high, so a spec's limit is kept by more than that. */
const PEAK_MARGIN_DB = 0.3;

/** Nearer to the gate at −70 LUFS, too little of a programme would count. */
export const LOUDNESS_RANGE = { min: -60, max: 0, unit: 'LUFS' };

/** What the names of a layout and a preset come to, with the user's own settings on top. */
export function soundOptionsOf(
  layoutName: string,
  preset: string,
  changes: readonly (readonly [string, Setting])[],
): Pick<BounceOptions, 'layout' | 'settings' | 'given' | 'auto' | 'headphones'> {
  const [headphones, auto] = [layoutName.trim().toLowerCase() === 'binaural', meansAuto(preset)];
  const layout = headphones ? STEREO : findLayout(layoutName);
  const settings = presetValues(auto ? DEFAULT_PRESET : preset);
  for (const [id, setting] of changes) applySetting(settings, id, setting);
  if (headphones) applySetting(settings, 'monitor', 'binaural');
  const ids = changes.map(([id]) => id.trim().toLowerCase());
  const given = { preset, ids, limiter: settings[LIMITER] };
  return { layout, settings, given, headphones, auto: auto ? ids : undefined };
}

/**
 * The lowest ceiling counts. A bounce limits after its gain and its resampling, so the chain's limiter hands over its
 * ceiling and is switched off.
 */
export function goalsOf(
  settings: Float64Array,
  asked: { readonly truePeak?: string; readonly spec?: string | Spec; readonly stems?: boolean },
  option = '--true-peak',
): MasterOptions & { readonly settings: Float64Array } {
  const spoiler = asked.stems && STEM_SPOILERS.find((id) => settings[parameterIndex(id)] === 1);
  if (spoiler) throw new Error(`stems are the two parts of the whole upmix, so ${spoiler} must be off`);
  const spec = asked.spec === undefined ? undefined : findSpec(asked.spec);
  if (spec && chosenOrder(settings) > 0) throw new Error('a spec is about speakers, so ambisonics must be off');
  const typed = asked.truePeak?.replace(/(?<=db)tp\s*$/i, '');
  const ceilingDb = Math.min(
    typed === undefined ? Infinity : readNumber(option, { ...CEILINGS_DB, unit: 'dB' }, typed),
    settings[LIMITER] === 1 && settings[BYPASS] === 0 ? settings[CEILING] : Infinity,
    rangeOf(spec?.truePeakDb ?? {})[1] - PEAK_MARGIN_DB,
  );
  return {
    settings: settings.with(LIMITER, 0),
    ceilingDb: ceilingDb < Infinity ? ceilingDb : undefined,
    spec,
  };
}

/** The sample rate that a spec asks for, in the place of one that it doesn't take. */
function rateWithin(limits: Limits, sampleRateHz: number): number {
  const [min, max] = rangeOf(limits);
  return sampleRateHz >= min && sampleRateHz <= max
    ? sampleRateHz
    : (limits.target ?? (sampleRateHz < min ? min : max));
}

/** The rate that is asked for; or else one that the spec and the ADM profile take, with a warning if it is a new one. */
export function deliveryRate(
  { warnings }: { readonly warnings: string[] },
  options: BounceOptions,
  { sampleRateHz }: { readonly sampleRateHz: number },
): number | undefined {
  const limits = options.spec?.sampleRateHz?.advice ? undefined : options.spec?.sampleRateHz;
  const dolby = options.admProfile === 'dolby';
  if (options.sampleRateHz !== undefined || !(limits || dolby)) return options.sampleRateHz;
  const forSpec = limits ? rateWithin(limits, sampleRateHz) : sampleRateHz;
  const rateHz = dolby ? dolbyRateFor(forSpec) : forSpec;
  const asker = dolby ? 'the Dolby profile' : options.spec?.name;
  if (rateHz !== sampleRateHz) warnings.push(`it is converted from ${sampleRateHz} to ${rateHz} Hz, for ${asker}`);
  return rateHz;
}
