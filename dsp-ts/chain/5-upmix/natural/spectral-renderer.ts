import type { Analyser } from '../../../blocks/analyser.ts';
import { type Context, createChannels } from '../../../blocks/context.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';
import type { Ambience } from './ambience.ts';
import type { Renderer } from './renderer.ts';

/** For `studio`: multiplies the bins of the very frame that was analysed. */
export function spectralRenderer(context: Context, analyser: Analyser, ambience: Ambience): Renderer {
  const { stft, left, right } = analyser;
  const sum = new Spectrum(context);
  const leftAmbience = new Spectrum(context);
  const rightAmbience = new Spectrum(context);
  const product = new Spectrum(context);
  return {
    // The analyser holds all the past that it needs.
    reset() {},
    write() {},
    prepare() {
      sum.setSum(left, right);
      leftAmbience.setWeightedSum(left, ambience.ownSide[0], right, ambience.otherSide);
      rightAmbience.setWeightedSum(right, ambience.ownSide[1], left, ambience.otherSide);
    },
    createSumPath() {
      const overlap = new Float32Array(context.blockFrames);
      return {
        reset: () => overlap.fill(0),
        play(out, gains) {
          product.setWeighted(sum, gains);
          stft.synthesise(out, product, overlap);
        },
      };
    },
    createAmbiencePath() {
      const overlaps = createChannels(2, context.blockFrames);
      return {
        reset() {
          overlaps[0].fill(0);
          overlaps[1].fill(0);
        },
        play(leftOut, rightOut, filter) {
          product.setProduct(leftAmbience, filter);
          stft.synthesise(leftOut, product, overlaps[0]);
          product.setProduct(rightAmbience, filter);
          stft.synthesise(rightOut, product, overlaps[1]);
        },
      };
    },
  };
}
