// A skew turns the phase between L and R in proportion to frequency, for every source wherever it is panned, and
// inverted polarity adds half a turn. Spaced microphones give each source a slope of its own.

import { fieldsOf } from '../blocks/cells.ts';
import { peakOf } from '../blocks/peak.ts';
import { routine } from '../blocks/sequencer.ts';
import { Fft } from '../filters/fft.ts';
import { assign } from '../formulas/arithmetic.ts';
import { type Complex, createSpectrum, polar, powerOf, product, scaled } from '../formulas/complex.ts';
import { type Arrays, formula, sum } from '../formulas/formula.ts';
import { type FaultContext, type FrameFeatures, MOST_BANDS } from './frame-features.ts';
import { NO_VOTE, SPLIT, type Vote } from './segmenter.ts';

/** The highest band has four lags to a period. */
const LAGS = 4 * MOST_BANDS;

/** A slope tells nothing unless the lone bands are enough, and so widely spread that no other could pass for it. */
const LEAST_LONE = 8;
const LEAST_SIGNIFICANCE = 4;
const MOST_AMBIGUITY = 0.9;

/**
 * A limit on the second peak of the cross-correlation. Two sources agree in a comb of bands, and either's slope fits
 * those.
 */
const MOST_SECOND_CREST = 0.8;

/**
 * With a worse fit or a stronger rival slope, the bands disagree. Fewer bands than `LEAST_SPLIT` may do so by chance.
 */
const LEAST_FIT = 0.75;
const MOST_RIVALRY = 0.25;
const LEAST_SPLIT = 16;

/** Other sources pull at the slope. Where none of the lone bands fitted, that would be an error of this much. */
const MISFIT_US = 40;
const LEAST_VARIANCE = 0.1;

/** The phases of lone bands are summed as vectors, and `lone` is the sum of their lengths. */
interface Phases extends Complex {
  readonly lone: number;
}

const NOTHING: Phases = { re: 0, im: 0, lone: 0 };

const withFrame = formula(
  (sums: Phases, newest: Phases): Phases => ({
    re: sums.re + newest.re,
    im: sums.im + newest.im,
    lone: sums.lone + newest.lone,
  }),
);

const atPeak = sum((value: number, lag: number, peak: number) => {
  const count = Math.abs(value) >= peak ? 1 : 0;
  return { count, lag: count * lag, sign: count * Math.sign(value) };
});

const polarityOf = (signs: number): number => (signs < 0 ? -1 : 1);

const opposed = formula((value: number, signs: number) => Math.max(-polarityOf(signs) * value, 0));

/** The height of each crest but the highest. The three values are neighbours. */
const lesserCrests = formula((values: readonly number[], signs: number, peak: number) => {
  const sign = polarityOf(signs);
  const height = sign * values[1];
  return height > sign * values[0] && height >= sign * values[2] && height < peak ? Math.max(height, 0) : 0;
});

const turnOf = formula((radiansPerUs: number, skewUs: number, sign: number) => polar(sign, -radiansPerUs * skewUs));

const FIT = ['along', 'lone', 'square', 'pull', 'stiffness', 'scatter'] as const;

const fitOf = sum((phases: Phases, turn: Complex, radiansPerUs: number) => {
  const { re, im } = product(phases, turn);
  // A band whose phase lies far from the slope belongs to another source, and must not pull at it.
  const trust = Math.max(re / Math.sqrt(powerOf(phases) + 1e-12), 0) ** 4;
  const pull = trust * im * radiansPerUs;
  return {
    along: re,
    lone: phases.lone,
    square: phases.lone ** 2,
    pull,
    stiffness: trust * re * radiansPerUs ** 2,
    scatter: pull ** 2,
  };
});

/** Doubled, the phase of a sound in front and that of one behind are the same. */
const doubledOf = sum((phases: Phases, turn: Complex) => {
  const doubled = scaled(product(phases, phases), 1 / Math.sqrt(powerOf(phases) + 1e-12));
  return { re: doubled.re, im: doubled.im, along: product(doubled, product(turn, turn)).re };
});

const unexplained = formula(
  (phases: Phases, turn: Complex, share: number): Complex => ({
    re: phases.re - share * phases.lone * turn.re,
    im: phases.im + share * phases.lone * turn.im,
  }),
);

/** Finds the one slope that best fits the lone bands of some frames. */
export class Slope {
  /** −1 if the sides are of opposite polarity. */
  sign = 1;
  /** Per band: what turns a phase on the slope back to 0. */
  readonly turn: Arrays<Complex>;

  /** How late R is, and the variance of that. */
  private skewUs = 0;
  private variance = 0;
  /** How many lone bands there are over all the frames, and the share of them that lies on the slope. */
  private lone = 0;
  private fit = 0;
  /** That share, in standard deviations of what chance would give. */
  private significance = 0;
  /** How well the opposite polarity could fit, against this one. It is near 1 for sound in a narrow band. */
  private ambiguity = 1;
  /** How well another slope of the same polarity could. */
  private secondCrest = 1;
  private readonly transform: Fft;
  private readonly radiansPerUs: Float32Array;
  private readonly lags: Float32Array;
  private readonly padded = createSpectrum(LAGS / 2 + 1);
  private readonly phases: Arrays<Phases>;
  private readonly paddedRest = createSpectrum(LAGS / 2 + 1);
  private readonly rest: Arrays<Complex>;
  private readonly wrapped = new Float32Array(LAGS + 2);
  private readonly neighbours = [0, 1, 2].map((start) => this.wrapped.subarray(start, start + LAGS));
  private readonly peaks = new Float32Array(1);
  /** The second crest's height, and that of the opposite polarity. */
  private readonly crests = new Float32Array(2);
  private readonly findCrests: () => void;
  private readonly found = fieldsOf(new Float32Array(3), ['count', 'lag', 'sign']);
  private readonly sums = fieldsOf(new Float32Array(FIT.length), FIT);
  private readonly doubled = fieldsOf(new Float32Array(3), ['re', 'im', 'along']);

  constructor(
    private readonly context: FaultContext,
    private readonly features: FrameFeatures,
  ) {
    const { bands, spacingHz } = features;
    const used = ({ re, im }: Arrays<Complex>): Arrays<Complex> => ({
      re: re.subarray(0, bands),
      im: im.subarray(0, bands),
    });
    this.transform = new Fft(context.kernels, LAGS);
    this.radiansPerUs = new Float32Array(bands).map((_, band) => 2e-6 * Math.PI * spacingHz * band);
    // The inverse transform puts a late R at a negative lag.
    this.lags = this.transform.frame.map((_, i) => (1e6 * (2 * i < LAGS ? -i : LAGS - i)) / (LAGS * spacingHz));
    this.phases = { ...used(this.padded), lone: new Float32Array(bands) };
    this.rest = used(this.paddedRest);
    this.turn = createSpectrum(bands);
    this.findCrests = routine(context, () => this.searchLags());
  }

  /** Measures, and votes on the skew. True if that is a value. */
  vote(skew: Vote): boolean {
    this.measure();
    skew.value = NO_VOTE;
    if (this.lone < LEAST_LONE || this.significance < LEAST_SIGNIFICANCE || this.ambiguity > MOST_AMBIGUITY)
      return false;
    if (this.fit < LEAST_FIT || this.rivalry() > MOST_RIVALRY) {
      if (this.lone > LEAST_SPLIT) skew.value = SPLIT;
      return false;
    }
    // The opposite polarity must fit worse by more than the misfit could explain.
    if (1 - this.ambiguity < 2 * (1 - this.fit) || this.secondCrest > MOST_SECOND_CREST) return false;
    skew.value = this.skewUs;
    skew.variance = this.variance + LEAST_VARIANCE;
    // No pan, and no effect in antiphase, gives a slope.
    skew.backing = 1;
    return true;
  }

  /** After a vote: true if phases that don't rise with frequency, as a matrix encoder's, fit better than the slope. */
  isLevel(): boolean {
    const { doubled } = this;
    doubledOf.run(this.context.kernels, doubled, this.phases, this.turn);
    return Math.sqrt(doubled.re[0] ** 2 + doubled.im[0] ** 2) > doubled.along[0];
  }

  private measure(): void {
    const { kernels } = this.context;
    const { phases, found, sums } = this;
    this.findCrests();
    const { crests, peaks } = this;
    const peak = peaks[0];
    this.lone = this.fit = this.significance = 0;
    if (!(peak > 1e-6)) return;
    this.skewUs = found.lag[0] / found.count[0];
    this.sign = polarityOf(found.sign[0]);
    this.secondCrest = crests[0] / peak;
    this.ambiguity = crests[1] / peak;
    for (let step = 0; step < 2; step++) {
      turnOf.run(kernels, this.turn, this.radiansPerUs, this.skewUs, this.sign);
      fitOf.run(kernels, sums, phases, this.turn, this.radiansPerUs);
      if (!(sums.stiffness[0] > 1e-12)) return;
      this.skewUs += sums.pull[0] / sums.stiffness[0];
    }
    this.lone = sums.lone[0];
    this.fit = sums.along[0] / sums.lone[0];
    this.variance = sums.scatter[0] / sums.stiffness[0] ** 2 + (MISFIT_US * (1 - this.fit)) ** 2;
    this.significance = sums.along[0] / Math.sqrt(sums.square[0] / 2);
  }

  private searchLags(): void {
    const { kernels } = this.context;
    const { phases, found, transform, peaks, crests, wrapped } = this;
    const { frame } = transform;
    const { each } = this.features;
    for (let i = 0; i < each.length; i++) withFrame.run(kernels, phases, i === 0 ? NOTHING : phases, each[i]);
    transform.inverse(this.padded.re, this.padded.im);
    assign.run(kernels, peaks, 0);
    assign.run(kernels, crests, 0);
    kernels.peak(peaks, 0, frame, 0, LAGS);
    atPeak.run(kernels, found, frame, this.lags, peaks);
    // The lags wrap around.
    kernels.copy(wrapped, 0, frame, LAGS - 1, 1);
    kernels.copy(wrapped, 1, frame, 0, LAGS);
    kernels.copy(wrapped, LAGS + 1, frame, 0, 1);
    lesserCrests.run(kernels, frame, this.neighbours, found.sign, peaks);
    kernels.peak(crests, 0, frame, 0, LAGS);
    opposed.run(kernels, frame, this.neighbours[1], found.sign);
    kernels.peak(crests, 1, frame, 0, LAGS);
  }

  /** How well a second slope fits what the first leaves, against the first. */
  private rivalry(): number {
    unexplained.run(this.context.kernels, this.rest, this.phases, this.turn, this.fit);
    this.transform.inverse(this.paddedRest.re, this.paddedRest.im);
    return (peakOf(this.context.kernels, this.transform.frame, 0, LAGS) * LAGS) / (2 * this.sums.along[0]);
  }
}
