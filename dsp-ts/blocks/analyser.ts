import { type Context, resetAll } from './context.ts';
import { DelayLine } from './delay-line.ts';
import { Spectrum } from './spectrum.ts';
import { Stft } from './stft.ts';

/** The recent past of a stereo signal, and the spectra of its newest frame. */
export class Analyser {
  readonly stft: Stft;
  readonly lines: readonly DelayLine[];
  readonly left: Spectrum;
  readonly right: Spectrum;

  constructor(context: Context) {
    this.stft = new Stft(context);
    this.lines = [new DelayLine(context, 2 * context.blockFrames), new DelayLine(context, 2 * context.blockFrames)];
    this.left = new Spectrum(context);
    this.right = new Spectrum(context);
  }

  reset(): void {
    resetAll(this.lines);
  }

  write(left: Float32Array, right: Float32Array): void {
    this.lines[0].write(left);
    this.lines[1].write(right);
  }

  analyse(): void {
    this.stft.analyse(this.left, this.lines[0]);
    this.stft.analyse(this.right, this.lines[1]);
  }
}
