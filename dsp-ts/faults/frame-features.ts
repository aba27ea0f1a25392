import { type Fields, fieldsOf } from '../blocks/cells.ts';
import type { Context } from '../blocks/context.ts';
import { routine } from '../blocks/sequencer.ts';
import type { Frame } from '../blocks/stft.ts';
import type { Grid } from '../filters/grid.ts';
import { type Complex, conjugate, powerOf, product } from '../formulas/complex.ts';
import { type Arrays, formula, sum } from '../formulas/formula.ts';
import { leaked } from '../formulas/leak.ts';

/** What the search for faults is built from. An offline survey has no more than this. */
export type FaultContext = Pick<Context, 'kernels' | 'memory' | 'sampleRateHz'> & Partial<Pick<Context, 'tapes'>>;

/** So narrow that a skew turns a band's phase little, and so wide that unrelated sound seldom looks coherent. */
const BAND_HZ = 187.5;
const LEAST_BAND_BINS = 4;
export const MOST_BANDS = 64;

/** A band holds a lone source by this power of its squared coherence. */
const LONE_ORDER = 8;

/** Magnitudes, relative to the sum over the loudest recent frame. A fainter band is noise, or a window's leakage. */
const FAINTEST = 3e-4;
const FAINTEST_DIFFUSE = 1e-3;
const LOUDEST_KEPT = 0.98;

const TINY = 1e-15;

/** The features of one band in one frame. */
export interface BandFeatures {
  /** The phase by which L leads R, as a vector of length `lone`. */
  readonly re: number;
  readonly im: number;
  /** How much the band is one coherent source, and how much it is unrelated sound. Each is from 0 to 1. */
  readonly lone: number;
  readonly diffuse: number;
  /** From −1 for R alone to 1 for L alone, in power. */
  readonly lean: number;
}

const BAND_FEATURES = ['re', 'im', 'lone', 'diffuse', 'lean'] as const;

interface Shares extends Complex {
  readonly total: number;
  readonly difference: number;
}

const SHARES = ['re', 'im', 'total', 'difference'] as const;

/** Bins count by their magnitude. By power, one partial would make its whole band coherent. */
const sharesOf = formula(({ left, right }: { left: Complex; right: Complex }): Shares => {
  const total = Math.sqrt(powerOf(left) + powerOf(right)) + TINY;
  const cross = product(left, conjugate(right));
  const weight = 1 / total;
  return {
    re: 2 * cross.re * weight,
    im: 2 * cross.im * weight,
    total,
    difference: (powerOf(left) - powerOf(right)) * weight,
  };
});

const sumOf = sum((value: number) => value);

const held = formula((past: number, newest: number) => Math.max(leaked(past, LOUDEST_KEPT), newest));

const heard = (total: number, floor: number): number => 1 / (1 + Math.min(floor / total, 1e4) ** 4);

const bandFeaturesOf = formula(
  ({ re, im, total, difference }: Shares, loudest: number, counts: number): BandFeatures => {
    const lean = difference / total;
    const shared = (re / total) ** 2 + (im / total) ** 2;
    // A source that is all on one side has no phase.
    const coherence = Math.min(shared / (Math.max(1 - lean * lean, 0) + 1e-3), 1);
    const weight = counts * coherence ** LONE_ORDER * heard(total, FAINTEST * loudest);
    const lone = weight > 1e-6 ? weight : 0;
    const scale = lone / (Math.sqrt(shared) * total + TINY);
    const diffuse = counts * (1 - coherence) ** 2 * heard(total, FAINTEST_DIFFUSE * loudest);
    return { re: re * scale, im: im * scale, lone, diffuse, lean };
  },
);

function partOf(bandFeatures: Arrays<BandFeatures>, start: number, end: number): Arrays<BandFeatures> {
  return Object.fromEntries(
    BAND_FEATURES.map((name) => [name, bandFeatures[name].subarray(start, end)]),
  ) as Arrays<BandFeatures>;
}

/** The last few frames of a stereo signal, in bands of equal width: how L and R relate, whatever their level. */
export class FrameFeatures {
  readonly bands: number;
  /** Band 0 is at 0 Hz. */
  readonly spacingHz: number;
  /** All the frames, one after another, in no order of time. */
  readonly bandFeatures: Arrays<BandFeatures>;
  readonly each: readonly Arrays<BandFeatures>[];

  /** Cells: the summed magnitudes of the newest frame, and of the loudest recent one. */
  readonly newest = new Float32Array(1);
  readonly loudest: Float32Array;

  private readonly knots: Int32Array;
  private readonly perBin: Fields<(typeof SHARES)[number]>;
  private readonly usedBins: readonly Float32Array[];
  private readonly perBand: Fields<(typeof SHARES)[number]>;
  private readonly pooled: readonly Float32Array[];
  /** The bands at both ends are only half as wide, and don't count. */
  private readonly counts: Float32Array;
  private readonly state: { next: number };
  private readonly takers: readonly (() => void)[];

  constructor(
    private readonly context: FaultContext,
    grid: Grid,
    count: number,
  ) {
    const { memory } = context;
    const step = Math.min(Math.max(LEAST_BAND_BINS, Math.round(BAND_HZ / grid.spacingHz)), (grid.bins - 1) / 4);
    const bands = 1 + Math.min(MOST_BANDS, Math.floor((grid.bins - 1) / step));
    this.bands = bands;
    this.spacingHz = step * grid.spacingHz;
    this.knots = Int32Array.from({ length: bands }, (_, band) => band * step);
    this.perBin = fieldsOf(new Float32Array(SHARES.length * grid.bins), SHARES);
    this.usedBins = SHARES.map((name) => this.perBin[name].subarray(0, this.knots[bands - 1] + 1));
    this.perBand = fieldsOf(new Float32Array(SHARES.length * bands), SHARES);
    this.pooled = SHARES.map((name) => this.perBand[name]);
    this.counts = new Float32Array(bands).fill(1, 1, -1);
    this.bandFeatures = fieldsOf(memory.floats(BAND_FEATURES.length * count * bands), BAND_FEATURES);
    this.each = Array.from({ length: count }, (_, i) => partOf(this.bandFeatures, i * bands, (i + 1) * bands));
    this.loudest = memory.floats(1);
    this.state = memory.keep({ next: 0 });
    this.takers = this.each.map((bandFeatures) => routine(context, () => this.fill(bandFeatures)));
  }

  /** It takes the place of the oldest. Only untaped code may call it. */
  take(frame: Frame): void {
    const { state, takers } = this;
    sharesOf.run(this.context.kernels, this.perBin, frame);
    takers[state.next]();
    state.next = (state.next + 1) % takers.length;
  }

  private fill(bandFeatures: Arrays<BandFeatures>): void {
    const { kernels } = this.context;
    const { perBand, loudest } = this;
    for (let i = 0; i < SHARES.length; i++) kernels.pool(this.pooled[i], this.usedBins[i], this.knots);
    sumOf.run(kernels, this.newest, perBand.total);
    held.run(kernels, loudest, loudest, this.newest);
    bandFeaturesOf.run(kernels, bandFeatures, perBand, loudest, this.counts);
  }
}
