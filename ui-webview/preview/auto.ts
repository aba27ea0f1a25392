// `--preset auto` in the preview: each file that is opened gets the preset that a bounce would give it.

import { signal } from '@preact/signals';
import { typescriptKernels } from '../../dsp-ts/kernels/index.ts';
import { Adviser, following } from '../../dsp-ts/offline/advice.ts';
import { inMemory } from '../../dsp-ts/offline/recording.ts';
import { valuesOf } from '../../dsp-ts/settings/state.ts';
import { edit } from '../state/edits.ts';
import { soundOf, valuesOfPreset } from '../state/scope.ts';
import { numberOf } from '../state/values.ts';
import type { Launch } from './launch.ts';
import type { Sound } from './server.ts';

/** What was chosen and why, for the transport bar. */
export const choice = signal('');

/** It is one step for undo, like any other choice of a preset. */
export function choosePresetFor({ buffer, layout, hints }: Sound, { auto, values }: Launch): void {
  if (!auto) return;
  const channels = layout.indices.map((_, i) => buffer.getChannelData(i));
  const advice = Adviser.on(typescriptKernels, inMemory(channels, buffer.sampleRate), layout, hints);
  const sound = soundOf(following(advice, Float64Array.from(values), auto.pinned));
  const preset = { name: advice.preset, sound: soundOf(valuesOf(advice.settings)) };
  edit({ values: valuesOfPreset(sound, numberOf('matrix-encode') === 1), notes: { preset } });
  choice.value = `${advice.preset}, as ${advice.reason}`;
}
