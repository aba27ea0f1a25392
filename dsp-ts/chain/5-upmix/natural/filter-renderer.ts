import { type Context, createChannels, resetAll } from '../../../blocks/context.ts';
import { Spectrum } from '../../../blocks/spectrum.ts';
import { FirDesigner } from '../../../filters/fir-designer.ts';
import type { Ambience } from './ambience.ts';
import type { Renderer } from './renderer.ts';

const LEFT = 0;
const RIGHT = 1;
const SUM = 2;

/** The finest detail of one short frame's gains is mostly chance, and a long taper smooths it. A full one costs loudness. */
const TAPERED_SHARE = 0.75;

/**
 * For `live` and `zero`: turns the gains into short FIR filters, anew in each block, so the signal never waits for a
 * frame. Each side's ambience is written as a gain on that side and one on L + R, which both sides share.
 */
export function filterRenderer(context: Context, ambience: Ambience): Renderer {
  const { kernels, clock } = context;
  const designer = new FirDesigner(context, 2, TAPERED_SHARE);
  const histories = [LEFT, RIGHT, SUM].map(() => designer.createHistory(context));
  const ambienceGains = [...createChannels(2, context.grid.bins), ambience.otherSide];
  const product = new Spectrum(context);
  const [work, shared] = createChannels(2, context.blockFrames);
  /** In the block of a reset there is nothing to fade from, so a path loads its filters twice. */
  let resetBlock = 0;
  return {
    reset() {
      resetAll(histories);
      resetBlock = clock.block;
    },
    write(left, right) {
      kernels.add(work, left, right);
      histories[LEFT].write(left);
      histories[RIGHT].write(right);
      histories[SUM].write(work);
    },
    prepare() {
      kernels.subtract(ambienceGains[LEFT], ambience.ownSide[LEFT], ambience.otherSide);
      kernels.subtract(ambienceGains[RIGHT], ambience.ownSide[RIGHT], ambience.otherSide);
    },
    createSumPath() {
      const fir = designer.createFir(context);
      const design = (gains: Float32Array) => fir.replace(designer.tapsFor(gains));
      const filter = (out: Float32Array) => {
        fir.filterFading(work, histories[SUM]);
        kernels.add(out, out, work);
      };
      return {
        reset: () => fir.reset(),
        play(out, gains) {
          if (clock.starts) design(gains);
          if (clock.block === resetBlock) design(gains);
          filter(out);
        },
      };
    },
    createAmbiencePath() {
      const firs = histories.map(() => designer.createFir(context));
      const design = (feed: Spectrum) => {
        for (let i = 0; i < firs.length; i++) {
          product.setWeighted(feed, ambienceGains[i]);
          firs[i].replace(designer.tapsFor(product.re, product.im));
        }
      };
      const filter = (left: Float32Array, right: Float32Array) => {
        firs[SUM].filterFading(shared, histories[SUM]);
        for (let side = LEFT; side <= RIGHT; side++) {
          const out = side === LEFT ? left : right;
          firs[side].filterFading(work, histories[side]);
          kernels.add(work, work, shared);
          kernels.add(out, out, work);
        }
      };
      return {
        reset: () => resetAll(firs),
        play(left, right, feed) {
          if (clock.starts) design(feed);
          if (clock.block === resetBlock) design(feed);
          filter(left, right);
        },
      };
    },
  };
}
