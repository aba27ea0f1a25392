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
  const histories = [LEFT, RIGHT, SUM].map(() => designer.createHistory());
  const ambienceGains = [...createChannels(2, context.grid.bins), ambience.otherSide];
  const product = new Spectrum(context);
  const [work, shared] = createChannels(2, context.blockFrames);
  return {
    reset: () => resetAll(histories),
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
      const fir = designer.createFir();
      return {
        reset: () => fir.reset(),
        play(out, gains) {
          if (clock.starts) designer.design(fir, gains);
          fir.filter(work, histories[SUM]);
          kernels.add(out, out, work);
        },
      };
    },
    createAmbiencePath() {
      const firs = histories.map(() => designer.createFir());
      return {
        reset: () => resetAll(firs),
        play(leftOut, rightOut, filter) {
          for (let i = 0; i < firs.length && clock.starts; i++) {
            product.setWeighted(filter, ambienceGains[i]);
            designer.design(firs[i], product.re, product.im);
          }
          firs[SUM].filter(shared, histories[SUM]);
          for (let side = LEFT; side <= RIGHT; side++) {
            const out = side === LEFT ? leftOut : rightOut;
            firs[side].filter(work, histories[side]);
            kernels.add(work, work, shared);
            kernels.add(out, out, work);
          }
        },
      };
    },
  };
}
