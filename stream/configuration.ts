// From a caller's options to an engine's setup, by the same plan as a bounce.

import { orderOf } from '../dsp-ts/ambisonics.ts';
import { checkOptionTypes, checkType } from '../dsp-ts/argument-types.ts';
import { checkSampleRate } from '../dsp-ts/blocks/sanitise.ts';
import { connects, sourceOfWidth } from '../dsp-ts/connections.ts';
import { findLayout, type Layout, STEREO } from '../dsp-ts/layouts.ts';
import { type Plan, planBounce } from '../dsp-ts/offline/plan/plan.ts';
import { chosenSimulation, chosenSource } from '../dsp-ts/routing.ts';
import { DEFAULT_PRESET, PRESETS } from '../dsp-ts/settings/presets.ts';
import { valuesOf } from '../dsp-ts/settings/state.ts';
import { applySetting } from '../dsp-ts/settings/values.ts';
import { suggestion } from '../dsp-ts/suggestion.ts';
import { type EngineSetup, latencyFramesOf } from './engine.ts';
import type { Settings, UpmixerControls, UpmixerOptions } from './types.ts';

const OPTION_TYPES = {
  sampleRateHz: 'number',
  inputChannels: 'number',
  layout: 'string',
  preset: 'string',
  settings: 'object',
  tail: 'boolean',
} satisfies Record<keyof UpmixerOptions, string>;

/** Puts the option's name in front of any error. */
function reading<Result>(name: keyof UpmixerOptions, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new RangeError(`${name}: ${(error as Error).message}`);
  }
}

function checkOptions(options: UpmixerOptions): void {
  checkType('the options', options, 'object');
  const names = Object.keys(OPTION_TYPES);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw new TypeError(`a stream has no option ${unknown}${suggestion(unknown, names)}`);
  checkOptionTypes(options, OPTION_TYPES);
  reading('sampleRateHz', () => checkSampleRate(options.sampleRateHz));
}

function presetValues(name: string): Float64Array {
  const preset = PRESETS.find((other) => other.name === name.toLowerCase());
  if (preset) return valuesOf(preset.parameters);
  const names = PRESETS.map((other) => other.name);
  throw new RangeError(`preset: a stream takes ${names.join(', ')}, not "${name}"${suggestion(name, names)}`);
}

function withSettings(values: Float64Array, settings: Settings): Float64Array {
  const changed = values.slice();
  for (const [id, setting] of Object.entries(settings)) if (setting !== undefined) applySetting(changed, id, setting);
  return changed;
}

/** The buses and the latency are fixed, and the values may change. */
export class Configuration {
  readonly sampleRateHz: number;
  readonly input: Layout;
  /** The output is the first channels of this. */
  readonly bus: Layout;
  readonly facts: Pick<UpmixerControls, 'speakers' | 'latencyFrames' | 'warnings'>;

  private readonly layout: Layout;
  private readonly written: Layout;
  /** As the caller set them, and as the engine gets them. */
  private chosen: Float64Array;
  private values: Float64Array;

  constructor(options: UpmixerOptions) {
    checkOptions(options);
    const { sampleRateHz, inputChannels = 2, layout = '5.1', preset = DEFAULT_PRESET, settings = {} } = options;
    const headphones = layout.toLowerCase() === 'binaural';
    this.sampleRateHz = sampleRateHz;
    this.layout = headphones ? STEREO : reading('layout', () => findLayout(layout));
    this.chosen = withSettings(presetValues(preset), { ...settings, ...(headphones && { monitor: 'binaural' }) });
    this.input = reading('inputChannels', () => sourceOfWidth(inputChannels, chosenSource(this.chosen)));
    const plan = this.planFor(this.chosen);
    this.written = plan.written;
    this.values = plan.values;
    // On a stereo bus, a player can switch between headphones and plain stereo.
    this.bus = chosenSimulation(plan.values) && connects(this.input, STEREO) ? STEREO : plan.layout;
    const latencyFrames = latencyFramesOf(plan.values, sampleRateHz);
    this.facts = { speakers: [...plan.written.speakers], latencyFrames, warnings: plan.warnings };
  }

  get setup(): EngineSetup {
    return { input: this.input.name, output: this.bus.name, values: this.values };
  }

  /** Gives the engine's new values. */
  set(settings: Settings): Float64Array {
    checkType('settings', settings, OPTION_TYPES.settings);
    const chosen = withSettings(this.chosen, settings);
    const plan = this.planFor(chosen);
    if (latencyFramesOf(plan.values, this.sampleRateHz) !== this.facts.latencyFrames) {
      throw new Error('latency and limiter change the delay, so they need a new upmixer');
    }
    if (!this.canPlay(plan)) {
      throw new Error(
        `the output's channels would change with ${Object.keys(settings).join(', ')}: make a new upmixer`,
      );
    }
    this.chosen = chosen;
    this.values = plan.values;
    return plan.values;
  }

  private planFor(chosen: Float64Array): Plan {
    try {
      return planBounce(this.input, this.layout, chosen);
    } catch (error) {
      throw new RangeError(`the input can't go to layout ${this.layout.name}: ${(error as Error).message}`);
    }
  }

  /** A monitor may take over L and R of any speakers, as in a plugin. */
  private canPlay({ written, layout, values }: Plan): boolean {
    const fits = written === this.written || (written === STEREO && orderOf(this.written) === 0);
    return fits && (layout === this.bus || chosenSimulation(values) !== undefined);
  }
}
