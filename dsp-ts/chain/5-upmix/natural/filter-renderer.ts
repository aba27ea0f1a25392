import { type Context, createChannels } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { withOwnMemory } from '../../../blocks/memory.ts';
import { directConvolution } from '../../../filters/convolution.ts';
import { Fir } from '../../../filters/fir.ts';
import { LopsidedDesigner } from '../../../filters/lopsided-designer.ts';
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

const plusFaded = formula((earlier: number, part: Fading) => earlier + faded(part));

/**
 * For `live` and `zero`: turns the gains into short FIR filters, anew in each block, so the signal never waits for a
 * frame. The ambience is steered once, and fixed filters feed it to the speakers.
 */
export function filterRenderer(context: Context, gains: Arrays<Ambience>): Renderer {
  const { kernels, clock, grid, memory, blockFrames, latencyFrames, reachFrames } = context;
  const lines = [0, 1, SUM].map(() => new DelayLine(context, latencyFrames + reachFrames));
  const [sum, fed, fading] = createChannels(3, blockFrames);

  const lateFrames = Math.round(STEERED_SHARE * latencyFrames);
  const designer = new LopsidedDesigner(context, latencyFrames - lateFrames);
  const convolution = directConvolution(context, designer.taps.length);
  const silence = designer.taps.slice();
  const whileHeard = withOwnMemory(context);
  const steered = lines.map((line) =>
    lateFrames > 0
      ? new SteeredFir(whileHeard, line, lateFrames, lateFrames - 1, SHORT_TAPERED_SHARE)
      : new SteeredFir(whileHeard, line, 0, reachFrames, TAPERED_SHARE),
  );
  const steeredGains = [...createChannels(2, grid.bins), gains.across];
  const ambience = createChannels(2, blockFrames);
  const histories = ambience.map(() => convolution.createHistory(whileHeard));
  let wasHeard = false;
  /** In the block of a reset there is nothing to fade from, so a filter is steered twice. */
  let resetBlock = 0;
  memory.onReset(() => {
    wasHeard = false;
    resetBlock = clock.block;
  });
  const play = (fir: SteeredFir, firGains: Float32Array): void => {
    if (clock.starts) fir.steer(firGains);
    if (clock.starts && clock.block === resetBlock) fir.steer(firGains);
    fir.filter();
  };

  return {
    write(left, right) {
      plus.run(kernels, sum, left, right);
      lines[0].write(left);
      lines[1].write(right);
      lines[SUM].write(sum);
    },
    findAmbience(heard) {
      if (heard && !wasHeard) whileHeard.memory.reset();
      wasHeard = heard;
      if (!heard) return;
      if (clock.starts) ownGains.run(kernels, steeredGains, gains);
      for (let i = 0; i < steered.length; i++) play(steered[i], steeredGains[i]);
      ambienceOf.run(kernels, ambience, steered);
      for (let side = 0; side < 2; side++) histories[side].write(ambience[side]);
    },
    createSumPath() {
      const fir = new SteeredFir(context, lines[SUM], latencyFrames, reachFrames, TAPERED_SHARE);
      return (out, sumGains) => {
        play(fir, sumGains);
        plusFaded.run(kernels, out, out, fir);
      };
    },
    createAmbiencePath(filter) {
      const fir = new Fir(context, convolution, fading);
      // A path that rests from the start must fade in from silence.
      memory.onReset(() => fir.replace(silence));
      return (left, right, filterChanged) => {
        if (filterChanged) fir.load(designer.tapsFor(filter));
        for (let side = 0; side < 2; side++) {
          const out = side === 0 ? left : right;
          fir.filter(fed, histories[side]);
          plus.run(kernels, out, out, fed);
        }
      };
    },
  };
}
