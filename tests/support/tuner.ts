// Runs the tuner directly, as the command would.

import type { TargetOptions } from '../../cli/tuning/requests.ts';
import { readRequest } from '../../cli/tuning/requests.ts';
import type { Kernels } from '../../dsp-ts/kernels/index.ts';
import type { Progress } from '../../dsp-ts/offline/progress.ts';
import type { Recording } from '../../dsp-ts/offline/recording.ts';
import { inMemory } from '../../dsp-ts/offline/recording.ts';
import { profileOf } from '../../dsp-ts/offline/tuner/reference.ts';
import { completeRequest } from '../../dsp-ts/offline/tuner/request.ts';
import { settingsOf } from '../../dsp-ts/offline/tuner/room.ts';
import { tune } from '../../dsp-ts/offline/tuner/tuner.ts';
import type { Settings } from '../../dsp-ts/settings/values.ts';
import { RATE } from './signals.ts';
import { nativeKernels, upmix } from './upmix.ts';

interface Circumstances {
  readonly like?: Awaited<ReturnType<typeof profileOf>>;
  readonly rate?: number;
  readonly kernels?: Kernels;
  readonly progress?: Progress;
}

type Tuned = Awaited<ReturnType<typeof tune>> & { settings: Settings; L: Float32Array; R: Float32Array };

export const ignoreProgress = async (): Promise<void> => {};

export const recordingOf = (channels: readonly Float32Array[], sampleRateHz = RATE): Recording =>
  inMemory(channels, sampleRateHz);

export const profile = (
  stereo: readonly Float32Array[],
  { rate = RATE, trustSide = false } = {},
): ReturnType<typeof profileOf> => profileOf(nativeKernels, recordingOf(stereo, rate), trustSide, ignoreProgress);

/** `options` are the command's. The result has the settings, and what the signal chain makes with them. */
export async function tuned(
  mono: Float32Array,
  options: TargetOptions = {},
  { like, rate = RATE, kernels = nativeKernels, progress }: Circumstances = {},
): Promise<Tuned> {
  const request = completeRequest(readRequest(options), like);
  const tuning = await tune(kernels, recordingOf([mono], rate), request, progress ?? ignoreProgress);
  const settings = settingsOf(tuning.candidate.geometry, tuning.level);
  const { L, R } = upmix([mono], 'stereo', settings, { rate });
  return { ...tuning, settings, L, R };
}
