// Runs the TypeScript DSP directly, on the native kernels for speed unless others are given.

import { loadAddon } from '../../cli/native/addon.ts';
import { addedLatencyOf } from '../../dsp-ts/chain/9-limiter/ceiling.ts';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import { findLayout } from '../../dsp-ts/layouts.ts';
import { Processor } from '../../dsp-ts/processor.ts';
import { PRESETS } from '../../dsp-ts/settings/presets.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import type { Settings } from '../../dsp-ts/settings/values.ts';
import { applySetting, chosenLatency } from '../../dsp-ts/settings/values.ts';
import type { Change } from './automation.ts';
import type { Speakers } from './signals.ts';
import { byName, cut, padded, RATE } from './signals.ts';

interface Options {
  readonly rate?: number;
  /** Each takes hold in the first block that starts at or after its frame. */
  readonly changes?: readonly Change[];
  /** The frames at which a new programme starts, likewise. */
  readonly programmes?: readonly number[];
  readonly kernels?: Kernels;
  /** With a list here, the meters are on and their frames go into it. */
  readonly meterFrames?: Float32Array[];
}

const addon = loadAddon();

/** The set that the engine uses on this processor. */
export const nativeKernels = addon.kernelSets[addon.instructionSet];

/** Lined up with the input. */
export function upmix(
  input: readonly Float32Array[],
  layoutName: string,
  settings: Settings = {},
  options: Options = {},
): Speakers {
  const { rate = RATE, changes = [], programmes = [], kernels = nativeKernels, meterFrames } = options;
  const layout = findLayout(layoutName);
  const values = valuesOf(settings);
  const processor = new Processor(rate, layout, input.length, kernels, chosenLatency(values));
  const { blockFrames } = processor;
  const latencyFrames = processor.latencyFrames + addedLatencyOf(values, rate);
  processor.parameters.set(values);
  processor.setMetering(meterFrames !== undefined);
  const frames = input[0].length;
  const source = padded(input, 0, latencyFrames + blockFrames);
  const output = layout.speakers.map(() => new Float32Array(source[0].length));
  for (let start = 0; start < frames + latencyFrames; start += blockFrames) {
    const isDue = (frame: number): boolean => frame <= start && frame > start - blockFrames;
    const due = changes.filter(([frame]) => isDue(frame));
    if (programmes.some(isDue)) processor.startProgramme();
    for (const [, id, value] of due) applySetting(processor.parameters, id, value);
    for (const [i, channel] of source.entries()) processor.inputs[i].set(channel.subarray(start, start + blockFrames));
    processor.process(due.length > 0);
    if (processor.meterFrame[0] > 0) meterFrames?.push(processor.meterFrame.slice());
    for (const [i, channel] of output.entries()) channel.set(processor.outputs[i], start);
  }
  return byName(layout.speakers, cut(output, latencyFrames, latencyFrames + frames));
}

/** A factory preset's settings, with others on top. */
export function preset(name: string, settings: Settings = {}): Settings {
  const found = PRESETS.find((candidate) => candidate.name === name);
  if (!found) throw new Error(`there is no preset ${name}`);
  return { ...found.parameters, ...settings };
}
