import type { Kernels } from '../../kernels/index.ts';
import { peakOf } from '../sums.ts';

/** BS.1770 asks for at least this rate. Eight points to a sample miss a peak by 0.17 dB at most. */
const OVERSAMPLED_HZ = 192000;
const MOST_PHASES = 8;

/** Under a Blackman window, these are flat within 0.05 dB to 0.42 of the sample rate. */
const TAPS = 32;

/** The filter that reads the signal this share of a sample late. */
function interpolator(share: number): Float32Array {
  return new Float32Array(TAPS).map((_, i) => {
    const turn = Math.PI * (i - TAPS / 2 + share);
    const window = 0.42 + 0.5 * Math.cos((2 * turn) / TAPS) + 0.08 * Math.cos((4 * turn) / TAPS);
    return (window * Math.sin(turn)) / turn;
  });
}

/** The largest magnitude of one channel, at its samples and between them. */
export class TruePeak {
  samplePeak = 0;
  truePeak = 0;

  private readonly phases: readonly Float32Array[];
  /** The last chunk, after the samples that the filters need from before it. */
  private signal = new Float32Array(TAPS - 1);
  private between = new Float32Array(0);

  constructor(
    private readonly kernels: Kernels,
    sampleRateHz: number,
  ) {
    const count = Math.min(Math.ceil(OVERSAMPLED_HZ / sampleRateHz), MOST_PHASES);
    this.phases = Array.from({ length: count - 1 }, (_, i) => interpolator((i + 1) / count));
  }

  take(chunk: Float32Array): void {
    const { kernels } = this;
    const past = this.signal.slice(1 - TAPS);
    if (this.between.length !== chunk.length) {
      this.signal = new Float32Array(past.length + chunk.length);
      this.between = new Float32Array(chunk.length);
    }
    this.signal.set(past);
    this.signal.set(chunk, past.length);
    this.samplePeak = Math.max(this.samplePeak, peakOf(kernels, chunk));
    this.truePeak = Math.max(this.truePeak, this.samplePeak);
    for (const taps of this.phases) {
      kernels.convolve(this.between, this.signal, taps, Int32Array.of(0, chunk.length));
      this.truePeak = Math.max(this.truePeak, peakOf(kernels, this.between));
    }
  }

  /** Lets the filters reach the last samples. */
  finish(): void {
    this.take(new Float32Array(TAPS));
  }
}
