import type { Context } from '../../../blocks/context.ts';
import { OverlapAdd } from '../../../blocks/overlap-add.ts';
import type { Frame } from '../../../blocks/stft.ts';
import { added, type Complex, createSpectrum, product, scaled } from '../../../formulas/complex.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import type { Ambience } from './ambience.ts';
import type { Renderer } from './renderer.ts';

const weightedSum = formula((left: Complex, right: Complex, gain: number) => scaled(added(left, right), gain));

const ambientPart = formula((left: Complex, right: Complex, gains: Ambience) => [
  added(scaled(left, gains.left), scaled(right, gains.across)),
  added(scaled(right, gains.right), scaled(left, gains.across)),
]);

/** For `studio`: multiplies the bins of the very frames that were analysed. */
export function spectralRenderer(context: Context, frames: readonly Frame[], gains: Arrays<Ambience>): Renderer {
  const { kernels, grid } = context;
  const overlapAdd = new OverlapAdd(context);
  const ambience = frames.map(() => [createSpectrum(grid.bins), createSpectrum(grid.bins)]);
  const played = createSpectrum(grid.bins);
  return {
    prepare(ambienceHeard) {
      for (let i = 0; ambienceHeard && i < frames.length; i++) {
        ambientPart.run(kernels, ambience[i], frames[i].left, frames[i].right, gains);
      }
    },
    createSumPath() {
      const overlap = overlapAdd.createOverlap();
      return (out, sumGains) => {
        for (let i = 0; i < frames.length; i++) {
          weightedSum.run(kernels, played, frames[i].left, frames[i].right, sumGains);
          overlapAdd.take(out, i, played, overlap);
        }
      };
    },
    createAmbiencePath(filter) {
      const overlaps = [overlapAdd.createOverlap(), overlapAdd.createOverlap()];
      return (left, right) => {
        for (let side = 0; side < 2; side++) {
          for (let i = 0; i < frames.length; i++) {
            product.run(kernels, played, ambience[i][side], filter);
            overlapAdd.take(side === 0 ? left : right, i, played, overlaps[side]);
          }
        }
      };
    },
  };
}
