import { clamp } from '../blocks/units.ts';
import { Fft } from '../filters/fft.ts';
import { Grid } from '../filters/grid.ts';
import {
  added,
  type Complex,
  conjugate,
  createSpectrum,
  powerOf,
  product,
  type Spectrum,
  scaled,
} from '../formulas/complex.ts';
import { type Arrays, formula } from '../formulas/formula.ts';
import type { Kernels } from '../kernels/index.ts';
import { frameSizeFor, overlapAt, scanSpectra } from './frames.ts';
import type { Progress } from './progress.ts';
import type { Recording } from './recording.ts';

/** Four times the longest reflection, so that an echo mostly shares a frame with its source. */
const FRAME_SECONDS = 1.2;

/** Bins this far below the mean power are not trusted: −90 dB. */
const FLOOR = 1e-9;

/** Above this, a response fades out over one octave. Its peaks are still a tenth of a millisecond wide. */
const RESPONSE_HZ = 6000;

/** Keeps silence from dividing by zero. */
const LEAST_POWER = 1e-30;

/** Of one bin, summed over the frames. */
interface Powers {
  readonly first: number;
  readonly second: number;
  readonly cross: Complex;
}

const withFrame = formula(
  (sums: Powers, a: Complex, b: Complex): Powers => ({
    first: sums.first + powerOf(a),
    second: sums.second + powerOf(b),
    cross: added(sums.cross, product(b, conjugate(a))),
  }),
);

/**
 * The filter that best makes the second channel from the first. Dividing by the first's spectrum takes out the
 * programme, its notes and beat included. A bin counts for less the more of the second it leaves unexplained.
 */
const bestFilter = formula(({ first, second, cross }: Powers, floor: number, frequencyHz: number, topHz: number) => {
  const explained = powerOf(scaled(cross, 1 / Math.sqrt(first + floor)));
  const unexplained = Math.max(0, second - explained);
  const fade = Math.cos((Math.PI / 2) * clamp(frequencyHz / topHz - 1, 0, 1)) ** 2;
  return scaled(cross, fade / (first + unexplained + floor));
});

const SILENCE = { re: 0, im: 0 };

/** A response by lag in frames. It wraps around, so the negative lags are at the end. */
export interface Response {
  readonly samples: Float32Array;
  /** The magnitude of the analytic signal, in which an echo is one peak whatever its phase. */
  readonly envelope: Float32Array;
}

/** The long-term spectra of a recording's first channel, of its second if it has one, and of how they relate. */
export class CrossSpectrum {
  readonly size: number;
  /** By bin. */
  readonly powers: Arrays<Powers>;
  private readonly grid: Grid;

  private constructor(
    private readonly kernels: Kernels,
    readonly recording: Recording,
  ) {
    this.size = frameSizeFor(recording, FRAME_SECONDS);
    const grid = new Grid(kernels, recording.sampleRateHz, this.size);
    this.powers = { first: grid.create(), second: grid.create(), cross: createSpectrum(grid.bins) };
    this.grid = grid;
  }

  static async of(kernels: Kernels, recording: Recording, progress: Progress): Promise<CrossSpectrum> {
    const spectrum = new CrossSpectrum(kernels, recording);
    const { size, powers } = spectrum;
    await scanSpectra(kernels, recording, size, progress, ([a, b]) =>
      withFrame.run(kernels, powers, powers, a, b ?? SILENCE),
    );
    return spectrum;
  }

  /** Σ first², Σ second² and Σ first × second, over all samples. */
  get energies(): [first: number, second: number, cross: number] {
    const { first, second, cross } = this.powers;
    return [this.energyOf(first), this.energyOf(second), this.energyOf(cross.re)];
  }

  /** Of the first channel, by lag in frames, as a share of its energy. It holds to a quarter of `size`. */
  autocorrelation(): Float32Array {
    const energy = this.energyOf(this.powers.first);
    const lags = this.inverse({ re: this.powers.first, im: this.grid.create() });
    return lags.slice(0, this.size / 4 + 1).map((value, lag) => value / (energy * overlapAt(lag / this.size)));
  }

  /** From the first channel to the second. */
  response(): Response {
    const { kernels, powers, grid } = this;
    const floor = FLOOR * this.energyOf(powers.first) + LEAST_POWER;
    const filter = createSpectrum(grid.bins);
    bestFilter.run(kernels, filter, powers, floor, grid.hz, Math.min(RESPONSE_HZ, this.recording.sampleRateHz / 4));
    const samples = this.inverse(filter);
    const turned = this.inverse({ re: filter.im, im: filter.re.map((value) => -value) });
    return { samples, envelope: samples.map((sample, lag) => Math.hypot(sample, turned[lag])) };
  }

  private energyOf(powers: Float32Array): number {
    return (2 * powers.reduce((sum, power) => sum + power) - powers[0] - powers[powers.length - 1]) / this.size;
  }

  private inverse({ re, im }: Spectrum): Float32Array {
    const transform = new Fft(this.kernels, this.size);
    transform.inverse(re, im);
    return transform.frame;
  }
}
