import { limited } from '../blocks/units.ts';
import { Transform } from '../filters/transform.ts';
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
  readonly first: Float64Array;
  readonly second: Float64Array;
  private readonly crossRe: Float64Array;
  private readonly crossIm: Float64Array;

  private constructor(
    private readonly kernels: Kernels,
    readonly recording: Recording,
  ) {
    this.size = frameSizeFor(recording, FRAME_SECONDS);
    this.first = new Float64Array(this.size / 2 + 1);
    this.second = this.first.slice();
    this.crossRe = this.first.slice();
    this.crossIm = this.first.slice();
  }

  static async of(kernels: Kernels, recording: Recording, progress: Progress): Promise<CrossSpectrum> {
    const spectrum = new CrossSpectrum(kernels, recording);
    const { first, second, crossRe, crossIm } = spectrum;
    await scanSpectra(kernels, recording, spectrum.size, progress, ([a, b]) => {
      for (let k = 0; k < first.length; k++) first[k] += a.re[k] * a.re[k] + a.im[k] * a.im[k];
      for (let k = 0; b && k < first.length; k++) {
        second[k] += b.re[k] * b.re[k] + b.im[k] * b.im[k];
        crossRe[k] += b.re[k] * a.re[k] + b.im[k] * a.im[k];
        crossIm[k] += b.im[k] * a.re[k] - b.re[k] * a.im[k];
      }
    });
    return spectrum;
  }

  /** Σ first², Σ second² and Σ first × second, over all samples. */
  get energies(): [first: number, second: number, cross: number] {
    return [this.energyOf(this.first), this.energyOf(this.second), this.energyOf(this.crossRe)];
  }

  /** Of the first channel, by lag in frames, as a share of its energy. It holds to a quarter of `size`. */
  autocorrelation(): Float32Array {
    const energy = this.energyOf(this.first);
    const lags = this.inverse(
      this.first.map((power) => power / energy),
      new Float64Array(this.first.length),
    );
    return lags.slice(0, this.size / 4 + 1).map((value, lag) => value / overlapAt(lag / this.size));
  }

  /**
   * The filter that best makes the second channel from the first. Dividing by the first's spectrum takes out the
   * programme, its notes and beat included. A bin counts for less the more of the second it leaves unexplained.
   */
  response(): Response {
    const { first, second, crossRe, crossIm, size } = this;
    const floor = FLOOR * this.energyOf(first) + Number.MIN_VALUE;
    const topBin = Math.min((RESPONSE_HZ * size) / this.recording.sampleRateHz, size / 4);
    const gains = first.map((power, k) => {
      const unexplained = Math.max(0, second[k] - (crossRe[k] ** 2 + crossIm[k] ** 2) / (power + floor));
      const fade = Math.cos((Math.PI / 2) * limited(k / topBin - 1, 0, 1)) ** 2;
      return fade / (power + unexplained + floor);
    });
    const [re, im] = [crossRe, crossIm].map((part) => part.map((value, k) => value * gains[k]));
    const samples = this.inverse(re, im);
    const turned = this.inverse(
      im,
      re.map((value) => -value),
    );
    return { samples, envelope: samples.map((sample, lag) => Math.hypot(sample, turned[lag])) };
  }

  private energyOf(powers: Float64Array): number {
    return (2 * powers.reduce((sum, power) => sum + power) - powers[0] - powers[powers.length - 1]) / this.size;
  }

  private inverse(re: Float64Array, im: Float64Array): Float32Array {
    const transform = new Transform(this.kernels, this.size);
    transform.inverse(new Float32Array(re), new Float32Array(im));
    return transform.frame;
  }
}
