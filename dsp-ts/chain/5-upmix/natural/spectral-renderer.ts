import type { Analyser } from '../../../blocks/analyser.ts';
import { type Context, resetAll } from '../../../blocks/context.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';
import { Overlap, Synthesiser } from '../../../blocks/synthesiser.ts';
import type { Ambience } from './ambience.ts';
import type { Renderer } from './renderer.ts';

/** For `studio`: multiplies the bins of the very frames that were analysed. */
export function spectralRenderer(context: Context, { frames }: Analyser, ambience: Ambience): Renderer {
  const synthesiser = new Synthesiser(context);
  const createSpectra = (): Spectrum[] => frames.map(() => new Spectrum(context));
  const sums = createSpectra();
  const ambiences = [createSpectra(), createSpectra()];
  const product = new Spectrum(context);
  return {
    // The analyser holds all the past that it needs.
    reset() {},
    write() {},
    prepare() {
      for (let i = 0; i < frames.length; i++) {
        const { left, right } = frames[i];
        sums[i].setSum(left, right);
        ambiences[0][i].setWeightedSum(left, ambience.ownSide[0], right, ambience.otherSide);
        ambiences[1][i].setWeightedSum(right, ambience.ownSide[1], left, ambience.otherSide);
      }
    },
    createSumPath() {
      const overlap = new Overlap(context);
      return {
        reset: () => overlap.reset(),
        play: (out: Float32Array, gains: Float32Array) => {
          for (let i = 0; i < frames.length; i++) {
            product.setWeighted(sums[i], gains);
            synthesiser.take(out, i, product, overlap);
          }
        },
      };
    },
    createAmbiencePath() {
      const overlaps = [new Overlap(context), new Overlap(context)];
      return {
        reset: () => resetAll(overlaps),
        play: (left: Float32Array, right: Float32Array, filter: Spectrum) => {
          for (let side = 0; side < 2; side++) {
            for (let i = 0; i < frames.length; i++) {
              product.setProduct(ambiences[side][i], filter);
              synthesiser.take(side === 0 ? left : right, i, product, overlaps[side]);
            }
          }
        },
      };
    },
  };
}
