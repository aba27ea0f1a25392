// What the network hears of a frame; training/ambience/features.py works out the same. All are ratios, so level doesn't
// matter.

import { fieldsOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import type { Frame } from '../blocks/stft.ts';
import { blend } from '../formulas/arithmetic.ts';
import { added, type Complex, conjugate, powerOf, product, type Spectrum, subtracted } from '../formulas/complex.ts';
import { formula, sum } from '../formulas/formula.ts';
import { flushed } from '../formulas/leak.ts';
import { BANDS, BINS, KNOTS, type Listening } from '../network/bands.ts';

/** How much of each leaky average is left after a frame. Their time constants are 36 ms, 0.2 s and 0.7 s. */
const KEPT_QUICK = 0.55;
const KEPT_SLOW = 0.9;
const KEPT_LEVEL = 0.97;
const SILENCE = 1e-14;

/**
 * The mid's and the side's own; what they share, in phase and across it; and the product of L's and R's magnitudes,
 * which is low where two instruments take different bins.
 */
const POWERS = ['mid', 'side', 'lean', 'turn', 'overlap'] as const;

type Powers = Readonly<Record<(typeof POWERS)[number], number>>;

const powersOf = formula((left: Complex, right: Complex): Powers => {
  const [mid, side] = [added(left, right), subtracted(left, right)];
  const { re: lean, im: turn } = product(mid, conjugate(side));
  return { mid: powerOf(mid), side: powerOf(side), lean, turn, overlap: Math.sqrt(powerOf(left) * powerOf(right)) };
});

const averaged = formula((now: number, past: number, kept: number) => flushed(blend(now, past, kept)));

const meanPower = sum((mid: number, side: number) => (mid + side) / BANDS);

const floorOf = (level: number): number => 1e-7 * level + SILENCE;

const riseOf = (now: number, before: number, usual: number): number =>
  0.5 * Math.log(Math.max(now, 0) / (Math.max(before, 0) + 1e-4 * usual) + 0.01) + 0.3;

/** How loud the band is, how far L, R and the side have risen, and the newest frame's own image. */
const frameFeatures = formula((now: Powers, quick: Powers, slow: Powers, level: number): readonly number[] => {
  const floor = floorOf(level);
  const [total, usual] = [now.mid + now.side + floor, slow.mid + slow.side + floor];
  return [
    0.25 * Math.log(total / (level + SILENCE)) + 1,
    riseOf(total + 2 * now.lean, usual + 2 * slow.lean, usual),
    riseOf(total - 2 * now.lean, usual - 2 * slow.lean, usual),
    riseOf(now.side, slow.side, usual),
    0.4 * Math.log(now.side / total + 1e-3) + 1,
    (3 * now.lean) / total,
    (3 * now.turn) / total,
    (3 * quick.turn) / (quick.mid + quick.side + floor),
    (12 * now.overlap) / total - 2,
    (16 * slow.overlap) / usual - 2.5,
  ];
});

/** Where a band leans, how far it is in phase, and how far it is from being one coherent source. */
const imageFeatures = formula(({ mid, side, lean, turn }: Powers, level: number): readonly number[] => {
  const total = mid + side + floorOf(level);
  const [x, y, z] = [(2 * lean) / total, (mid - side) / total, (2 * turn) / total];
  return [1.5 * x, 1.5 * y, 0.5 * Math.log(Math.max(1 - x * x - y * y - z * z, 0) + 3e-3) + 1];
});

const FRAME_FEATURES = 10;
const IMAGE_FEATURES = 3;

export class Features extends Part<Listening> {
  private readonly perBin = fieldsOf(new Float32Array(POWERS.length * BINS), POWERS);
  /** The newest frame's powers by band, and their two averages: each in one array, and by name. */
  private readonly arrays = [0, 1, 2].map(() => this.context.memory.floats(POWERS.length * BANDS));
  private readonly powers = this.arrays.map((array) => fieldsOf(array, POWERS));
  private readonly level = this.context.memory.floats(1);
  private readonly newestLevel = new Float32Array(1);
  /** Under 24 kHz a frame has fewer bins than the model hears, and the rest stay silent. */
  private readonly filled: Record<keyof Powers, Float32Array>;
  private readonly heard: Frame;
  private readonly outs: readonly Channels[];

  constructor(context: Listening, frame: Frame, out: Channels) {
    super(context);
    const head = (array: Float32Array): Float32Array => array.subarray(0, Math.min(context.grid.bins, BINS));
    const headOf = ({ re, im }: Spectrum): Spectrum => ({ re: head(re), im: head(im) });
    const [mid, side, lean, turn, overlap] = POWERS.map((name) => head(this.perBin[name]));
    this.filled = { mid, side, lean, turn, overlap };
    this.heard = { left: headOf(frame.left), right: headOf(frame.right) };
    this.outs = [out.slice(0, FRAME_FEATURES), out.slice(FRAME_FEATURES, -IMAGE_FEATURES), out.slice(-IMAGE_FEATURES)];
  }

  describe(): void {
    const { kernels } = this.context;
    const { arrays, powers, level, outs } = this;
    const now = powers[0];
    powersOf.run(kernels, this.filled, this.heard.left, this.heard.right);
    for (let i = 0; i < POWERS.length; i++) kernels.pool(now[POWERS[i]], this.perBin[POWERS[i]], KNOTS);
    averaged.run(kernels, arrays[1], arrays[0], arrays[1], KEPT_QUICK);
    averaged.run(kernels, arrays[2], arrays[0], arrays[2], KEPT_SLOW);
    meanPower.run(kernels, this.newestLevel, now.mid, now.side);
    averaged.run(kernels, level, this.newestLevel, level, KEPT_LEVEL);
    frameFeatures.run(kernels, outs[0], now, powers[1], powers[2], level);
    for (let i = 1; i < powers.length; i++) imageFeatures.run(kernels, outs[i], powers[i], level);
  }
}
