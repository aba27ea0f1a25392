import { type Channels, type Context, createChannels } from '../../../blocks/context.ts';
import { Switch } from '../../../blocks/fade.ts';
import { FirDesigner } from '../../../filters/fir-designer.ts';
import { type Fading, faded, SteeredFir } from '../../../filters/steered-fir.ts';
import { plus } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import type { Ambience } from './ambience.ts';
import type { Renderer } from './renderer.ts';

const SUM = 2;

/** The finest detail of one short frame's gains is mostly chance, and a long taper smooths it. */
const TAPERED_SHARE = 0.75;

/** In `live`, the steering of the ambience takes this share of the latency, and the speakers' filters have the rest. */
const STEERED_SHARE = 0.8;
const SHORT_TAPERED_SHARE = 0.6;

/** Each side's ambience as a gain on that side, and one on L + R that both sides share. */
const ownGains = formula(({ left, right, across }: Ambience): readonly number[] => [left - across, right - across]);

const ambienceOf = formula((parts: readonly Fading[]): readonly number[] => [
  faded(parts[0]) + faded(parts[SUM]),
  faded(parts[1]) + faded(parts[SUM]),
]);

/**
 * For `live` and `zero`: turns the gains into short FIR filters, anew in each block, so the signal never waits for a
 * frame. The ambience is steered once, and fixed filters feed it to the speakers.
 */
export function filterRenderer(context: Context, pasts: Channels, gains: Arrays<Ambience>): Renderer {
  const { kernels, clock, grid, memory, blockFrames, latencyFrames, reachFrames } = context;
  const signals = [...pasts, pasts[0].slice()];
  const fed = new Float32Array(blockFrames);
  const steeredTaps = latencyFrames > 0 ? Math.round(STEERED_SHARE * latencyFrames) : reachFrames + 1;
  const designer = new FirDesigner(context, 2, TAPERED_SHARE, Math.max(0, latencyFrames - (steeredTaps - 1)));
  const steering = new Switch(context);
  const taperedShare = latencyFrames > 0 ? SHORT_TAPERED_SHARE : TAPERED_SHARE;
  const steered = signals.map((signal) => new SteeredFir(steering.inside, signal, steeredTaps, taperedShare));
  const steeredGains = [...createChannels(2, grid.bins), gains.across];
  const ambience = createChannels(2, blockFrames);
  const histories = ambience.map(() => designer.createHistory(steering.inside));
  return {
    prepare(ambienceHeard) {
      plus.run(kernels, signals[SUM], signals[0], signals[1]);
      if (!steering.follow(ambienceHeard)) return;
      if (clock.starts) ownGains.run(kernels, steeredGains, gains);
      for (let i = 0; i < steered.length; i++) steered[i].filter(steeredGains[i]);
      ambienceOf.run(kernels, ambience, steered);
      for (let side = 0; side < 2; side++) histories[side].write(ambience[side]);
    },
    createSumPath() {
      const fir = new SteeredFir(context, signals[SUM], reachFrames + 1, TAPERED_SHARE);
      return (out, sumGains) => fir.addTo(out, sumGains);
    },
    createAmbiencePath(filter) {
      const fir = designer.createFir(context);
      // A path that rests from the start must fade in from silence.
      memory.onReset(() => fir.load(designer.tapsFor(grid.zeros)));
      return (left, right, filterChanged) => {
        if (filterChanged) fir.load(designer.tapsFor(filter.re, filter.im));
        for (let side = 0; side < 2; side++) {
          const out = side === 0 ? left : right;
          fir.filter(fed, histories[side]);
          plus.run(kernels, out, out, fed);
        }
      };
    },
  };
}
