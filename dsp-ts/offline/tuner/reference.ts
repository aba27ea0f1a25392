// What a stereo recording asks of the tuner.

import { clamp } from '../../blocks/units.ts';
import type { Kernels } from '../../kernels/index.ts';
import { CrossSpectrum } from '../cross-spectrum.ts';
import { type Progress, stagesOf } from '../progress.ts';
import { isSilent, type Matrix, mixed, type Recording } from '../recording.ts';
import { pairFigures } from './level.ts';
import { type Orientation, voteOnOrientation } from './orientation.ts';
import { Plane, PlaneTally } from './plane.ts';
import { findReflections } from './reflections.ts';
import { Segments } from './segments.ts';
import { sideShareUnderNoise } from './side-noise.ts';
import { FIGURES, type Figures } from './targets.ts';

/** So that L is mid plus side. */
export const MID_AND_SIDE: Matrix = [
  [0.5, 0.5],
  [0.5, -0.5],
];

/** A mid that is 60 dB below the side is only what rounding has left. */
const CANCELLED_SHARE = 1e-6;

/** Noise that moves the correlation by less than this is taken as part of the programme. */
const LEAST_NOISE_EFFECT = 0.03;

export interface Profile {
  readonly figures: Partial<Figures>;
  /** Undefined if no reflection stands out. */
  readonly orientation?: Orientation;
  /** With a noisy side signal, the correlation as a meter reads it. `figures` are without the noise. */
  readonly noisyCorrelation?: number;
}

async function widthOf(kernels: Kernels, segments: Segments, progress: Progress): Promise<number> {
  const plane = new Plane(kernels, segments.longestFrames);
  const tally = new PlaneTally();
  for (const index of segments.all) {
    const [mid, side] = segments.load(index);
    plane.measure(tally, mid, side);
    await progress(index / segments.count);
  }
  return tally.figures.width;
}

/** Undefined for silence. With `trustSide`, no noise is looked for. */
export async function profileOf(
  kernels: Kernels,
  stereo: Recording,
  trustSide: boolean,
  progress: Progress,
): Promise<Profile | undefined> {
  const [listening, denoising, measuring] = stagesOf(progress, 3, 1, 1);
  const recording = mixed(kernels, stereo, MID_AND_SIDE);
  const spectrum = await CrossSpectrum.of(kernels, recording, listening);
  const [mid, side, cross] = spectrum.energies;
  if (isSilent(Math.max(mid, side), recording)) return undefined;
  if (isSilent(mid, recording) || mid < CANCELLED_SHARE * side)
    throw new Error('its channels cancel, so it has no mono sum');

  const shared = cross / mid;
  const heard = pairFigures({ own: side / mid, shared });
  const cleanShare = trustSide ? undefined : await sideShareUnderNoise(kernels, spectrum, denoising);
  const clean = cleanShare === undefined ? heard : pairFigures({ own: Math.max(cleanShare, shared ** 2), shared });
  const noisy = clean.correlation - heard.correlation > LEAST_NOISE_EFFECT;
  const { correlation, balance } = noisy ? clean : heard;

  const segments = new Segments(kernels, recording);
  const reflections = findReflections(spectrum.response(), recording.sampleRateHz);
  return {
    figures: {
      correlation,
      balance: clamp(balance, FIGURES.balance.min, FIGURES.balance.max),
      width: noisy ? undefined : await widthOf(kernels, segments, measuring),
      ...reflections,
    },
    orientation: reflections && voteOnOrientation(kernels, segments, mid, reflections),
    noisyCorrelation: noisy ? heard.correlation : undefined,
  };
}
