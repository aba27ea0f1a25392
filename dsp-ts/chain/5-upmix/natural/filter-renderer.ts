import { type Channels, type Context, createChannels, framesOf } from '../../../blocks/context.ts';
import { DelayLine } from '../../../blocks/delay-line.ts';
import { Switch } from '../../../blocks/fade.ts';
import { FirDesigner } from '../../../filters/fir-designer.ts';
import { type Fading, faded, SteeredFir } from '../../../filters/steered-fir.ts';
import { plus } from '../../../formulas/arithmetic.ts';
import { type Arrays, formula } from '../../../formulas/formula.ts';
import type { Direction } from '../speech/background.ts';
import type { Ambience } from './ambience.ts';
import type { Fill } from './fill.ts';
import type { Renderer } from './renderer.ts';

const SUM = 2;

/** The finest detail of one short frame's gains is mostly chance, and a long taper smooths it. */
const TAPERED_SHARE = 0.75;

/** In `live`, the steering of the ambience takes this share of the latency, and the speakers' filters have the rest. */
const STEERED_SHARE = 0.8;
const SHORT_TAPERED_SHARE = 0.6;

/** The fill's copy is about as late as in `studio`. Its gains change little from band to band, so its filter is short. */
const FILL_DELAY_MS = 9;
const FILL_REACH_MS = 1.5;

/** Each side's ambience as a gain on that side, and one on L + R that both sides share. */
const ownGains = formula(({ left, right, across }: Ambience): readonly number[] => [left - across, right - across]);

const ambienceOf = formula((parts: readonly Fading[]): readonly number[] => [
  faded(parts[0]) + faded(parts[SUM]),
  faded(parts[1]) + faded(parts[SUM]),
]);

const copyOf = formula((pair: readonly number[], voice: Direction) => pair[0] * voice.right - pair[1] * voice.left);

const filled = formula((pair: readonly number[], copy: Fading, voice: Direction): readonly number[] => [
  pair[0] + voice.left * faded(copy),
  pair[1] + voice.right * faded(copy),
]);

/** What adds the fill to the ambience, in each pass. */
function fillAdder({ active, voice, gains }: Fill, ambience: Channels): () => void {
  const context = active.inside;
  const [delayFrames, taps] = [FILL_DELAY_MS, FILL_REACH_MS].map((milliseconds) => framesOf(context, milliseconds));
  const copy = new Float32Array(context.blockFrames);
  const line = new DelayLine(context, delayFrames + 2 * taps);
  const fir = new SteeredFir(context, line.signal.subarray(0, -delayFrames), taps, TAPERED_SHARE);
  return () => {
    copyOf.run(context.kernels, copy, ambience, voice);
    line.write(copy);
    fir.filter(gains);
    filled.run(context.kernels, ambience, ambience, fir, voice);
  };
}

/**
 * For `live` and `zero`: turns the gains into short FIR filters, anew in each block, so the signal never waits for a
 * frame. The ambience is steered once, and fixed filters feed it to the speakers.
 */
export function filterRenderer(context: Context, pasts: Channels, gains: Arrays<Ambience>, fill?: Fill): Renderer {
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
  const addFill = fill && fillAdder(fill, ambience);
  return {
    prepare(ambienceHeard) {
      plus.run(kernels, signals[SUM], signals[0], signals[1]);
      if (!steering.follow(ambienceHeard)) return;
      if (clock.starts) ownGains.run(kernels, steeredGains, gains);
      for (let i = 0; i < steered.length; i++) steered[i].filter(steeredGains[i]);
      ambienceOf.run(kernels, ambience, steered);
      if (fill?.active.state.on) addFill?.();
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
