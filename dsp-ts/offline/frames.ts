import { createChannels } from '../blocks/context.ts';
import { Fft } from '../filters/fft.ts';
import { sineWindow } from '../filters/sine-window.ts';
import { times } from '../formulas/arithmetic.ts';
import { createSpectrum, type Spectrum } from '../formulas/complex.ts';
import { SMALLEST_FFT } from '../kernels/fft.ts';
import type { Kernels } from '../kernels/index.ts';
import type { Progress } from './progress.ts';
import type { Recording } from './recording.ts';

/** The first size of transform that lasts at least this long. */
export function frameSizeFor({ sampleRateHz }: Recording, seconds: number): number {
  return Math.max(SMALLEST_FFT, 2 ** Math.ceil(Math.log2(seconds * sampleRateHz)));
}

/**
 * Gives `take` each channel's spectrum, frame by frame. The frames overlap by half under a sine window, so that every
 * sample has the same share of their energy.
 */
export async function scanSpectra(
  kernels: Kernels,
  recording: Recording,
  size: number,
  progress: Progress,
  take: (spectra: readonly Spectrum[]) => void,
): Promise<void> {
  const hop = size / 2;
  const transform = new Fft(kernels, size);
  const window = sineWindow(kernels, size);
  const frames = createChannels(recording.channels, size);
  const newest = frames.map((frame) => frame.subarray(hop));
  const spectra = frames.map(() => createSpectrum(hop + 1));
  for (let start = 0; start < recording.frames + hop; start += hop) {
    for (const frame of frames) frame.copyWithin(0, hop);
    recording.read(newest, start);
    for (const [i, { re, im }] of spectra.entries()) {
      times.run(kernels, transform.frame, frames[i], window);
      transform.forward(re, im);
    }
    take(spectra);
    await progress(start / (recording.frames + hop));
  }
}

/** How much of an echo's correlation those frames keep, at this share of their length. */
export function overlapAt(share: number): number {
  return (1 - share) * Math.cos(Math.PI * share) + Math.sin(Math.PI * share) / Math.PI;
}
