import { formula } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Channels } from './context.ts';

/** Input outside these magnitudes counts as silence. The square of a larger sample could overflow a band's power. */
const QUIETEST_SAMPLE = 1e-30;
export const LOUDEST_SAMPLE = 1e9;

const LOWEST_SAMPLE_RATE_HZ = 1000;
const HIGHEST_SAMPLE_RATE_HZ = 768000;

const sane = formula((sample: number) =>
  Math.abs(sample) >= QUIETEST_SAMPLE && Math.abs(sample) <= LOUDEST_SAMPLE ? sample : 0,
);

/** Silences the samples that are no audio, NaN among them. */
export function sanitise(kernels: Kernels, channels: Channels): void {
  for (let i = 0; i < channels.length; i++) sane.run(kernels, channels[i], channels[i]);
}

export function checkSampleRate(sampleRateHz: number): void {
  if (sampleRateHz >= LOWEST_SAMPLE_RATE_HZ && sampleRateHz <= HIGHEST_SAMPLE_RATE_HZ) return;
  throw new Error(
    `the sample rate, ${sampleRateHz} Hz, is outside ${LOWEST_SAMPLE_RATE_HZ} to ${HIGHEST_SAMPLE_RATE_HZ} Hz`,
  );
}
