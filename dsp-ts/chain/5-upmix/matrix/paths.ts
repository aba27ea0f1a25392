// A path mixes Lt and Rt to one signal, through per-bin gains that are new in every block.

import type { Context } from '../../../blocks/context.ts';
import { OverlapAdd } from '../../../blocks/overlap-add.ts';
import type { Stft } from '../../../blocks/stft.ts';
import { SteeredFir } from '../../../filters/steered-fir.ts';
import { added, type Complex, createSpectrum, product, type Spectrum, scaled } from '../../../formulas/complex.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import type { DecodeGains } from './shares.ts';

/** In `live`, the outer share of each filter that fades out. */
const TAPERED_SHARE = 0.3;

/** In `zero`, a filter has this share of its reach. The finer its gains, the more it would bend the phase. */
const ONE_SIDED_SHARE = 0.25;

/**
 * A path reads its gains in a block's first pass, and adds to `out`. In `studio`, `turn` also rotates the phase of each
 * bin.
 */
export type Path = (out: Float32Array, gains: Arrays<DecodeGains>, turn?: Spectrum) => void;

const taken = formula(({ left, right }: { left: Complex; right: Complex }, gains: DecodeGains) =>
  added(scaled(left, gains.left), scaled(right, gains.right)),
);

/** For `studio`: multiplies the bins of the STFT that the steering analysed, and overlap-adds them. */
function spectralPaths(context: Context, { frames }: Stft): () => Path {
  const { kernels, grid } = context;
  const overlapAdd = new OverlapAdd(context);
  const played = createSpectrum(grid.bins);
  return () => {
    const overlap = overlapAdd.createOverlap();
    return (out, gains, turn) => {
      for (let i = 0; i < frames.length; i++) {
        taken.run(kernels, played, frames[i], gains);
        if (turn) product.run(kernels, played, played, turn);
        overlapAdd.take(out, i, played, overlap);
      }
    };
  };
}

/** For `live` and `zero`: a short filter on each side. */
function filterPaths(context: Context, { signals }: Stft): () => Path {
  const { latencyFrames, reachFrames } = context;
  const [taps, taperedShare] =
    latencyFrames > 0 ? [reachFrames + 1, TAPERED_SHARE] : [Math.ceil(ONE_SIDED_SHARE * reachFrames), 1];
  return () => {
    const firs = signals.map((signal) => new SteeredFir(context, signal, taps, taperedShare));
    return (out, gains) => {
      firs[0].addTo(out, gains.left);
      firs[1].addTo(out, gains.right);
    };
  };
}

export function pathMaker(context: Context, stft: Stft): () => Path {
  return (context.wholeBlocks ? spectralPaths : filterPaths)(context, stft);
}
