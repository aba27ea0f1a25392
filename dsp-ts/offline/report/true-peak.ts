import { peakOf } from '../../blocks/peak.ts';
import { TAPS } from '../../filters/between-samples.ts';
import type { Kernels } from '../../kernels/index.ts';
import { Oversampler } from '../oversampler.ts';

/** The largest magnitude of one channel, at its samples and between them. */
export class TruePeak {
  samplePeak = 0;
  truePeak = 0;

  private readonly oversampler: Oversampler;

  constructor(
    private readonly kernels: Kernels,
    sampleRateHz: number,
  ) {
    this.oversampler = new Oversampler(kernels, sampleRateHz);
  }

  take(chunk: Float32Array): void {
    const { kernels, oversampler } = this;
    oversampler.write(chunk);
    this.samplePeak = Math.max(this.samplePeak, oversampler.samplePeak);
    this.truePeak = Math.max(this.truePeak, this.samplePeak);
    oversampler.readAbove(this.truePeak, (values) => {
      this.truePeak = Math.max(this.truePeak, peakOf(kernels, values));
    });
  }

  /** Lets the filters reach the last samples. */
  finish(): void {
    this.take(new Float32Array(TAPS));
  }
}
