// Runs the tuner directly, as the command would.

import { completeWishes, readWishes } from '../../cli/tuning/wishes.ts';
import { inMemory } from '../../dsp-ts/offline/recording.ts';
import { profileOf } from '../../dsp-ts/offline/tuner/reference.ts';
import { settingsOf } from '../../dsp-ts/offline/tuner/room.ts';
import { tune } from '../../dsp-ts/offline/tuner/tuner.ts';
import { RATE } from './signals.ts';
import { nativeKernels, upmix } from './upmix.ts';

export const ignoreProgress = async () => {};

export const recordingOf = (channels, sampleRateHz = RATE) => inMemory(channels, sampleRateHz);

export const profile = (stereo, { rate = RATE, trustSide = false } = {}) =>
  profileOf(nativeKernels, recordingOf(stereo, rate), trustSide, ignoreProgress);

/** `options` are the command's. The result has the settings, and what the signal chain makes with them. */
export async function tuned(mono, options = {}, { like, rate = RATE, kernels = nativeKernels, progress } = {}) {
  const wishes = completeWishes(readWishes(options), like);
  const tuning = await tune(kernels, recordingOf([mono], rate), wishes, progress ?? ignoreProgress);
  const settings = settingsOf(tuning.candidate.geometry, tuning.level);
  return { ...tuning, settings, ...upmix([mono], 'stereo', settings, { rate }) };
}
