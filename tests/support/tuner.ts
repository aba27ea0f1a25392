// Runs the tuner directly, as the command would.

import { completeWishes, readWishes } from '../../cli/tuning/wishes.ts';
import { profileOf } from '../../dsp-ts/tuner/reference.ts';
import { settingsOf } from '../../dsp-ts/tuner/room.ts';
import { tune } from '../../dsp-ts/tuner/tuner.ts';
import { RATE } from './signals.ts';
import { nativeKernels, upmix } from './upmix.ts';

export const ignoreProgress = async () => {};

export function recordingOf(channels, sampleRateHz = RATE) {
  return {
    sampleRateHz,
    frames: channels[0].length,
    channels: channels.length,
    read(outputs, start) {
      for (const [i, output] of outputs.entries()) {
        const part = channels[i].subarray(Math.max(0, start), Math.max(0, start + output.length));
        output.fill(0).set(part, Math.min(Math.max(0, -start), output.length));
      }
    },
  };
}

export const profile = (stereo, { rate = RATE, trustSide = false } = {}) =>
  profileOf(nativeKernels, recordingOf(stereo, rate), trustSide, ignoreProgress);

/** `options` are the command's. The result has the settings, and what the signal chain makes with them. */
export async function tuned(mono, options = {}, { like, rate = RATE, kernels = nativeKernels, progress } = {}) {
  const wishes = completeWishes(readWishes(options), like);
  const tuning = await tune(kernels, recordingOf([mono], rate), wishes, progress ?? ignoreProgress);
  const settings = settingsOf(tuning.candidate.geometry, tuning.level);
  return { ...tuning, settings, ...upmix([mono], 'stereo', settings, { rate }) };
}
