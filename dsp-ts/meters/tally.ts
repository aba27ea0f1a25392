import type { Context } from '../blocks/context.ts';
import { FRAME } from './frame.ts';

/** A frame in the making. Each method takes the frames of the current pass. */
export class Tally {
  /** Laid out as a frame, but with sums in place of mean squares. */
  readonly readings = new Float32Array(FRAME.length);
  private readonly sum = new Float32Array(1);

  constructor(private readonly context: Context) {}

  addProduct(place: number, a: Float32Array, b: Float32Array): void {
    const { kernels, clock } = this.context;
    kernels.dot(this.sum, 0, a, b, clock.span[0], clock.span[1]);
    this.readings[place] += this.sum[0];
  }

  raisePeak(place: number, signal: Float32Array): void {
    const { kernels, clock } = this.context;
    kernels.peak(this.readings, place, signal, clock.span[0], clock.span[1]);
  }

  /** Writes the frame of so many samples. */
  complete(frame: Float32Array, samples: number): void {
    frame.set(this.readings);
    for (let place = FRAME.powers; place < FRAME.peaks; place++) frame[place] /= samples;
    frame[FRAME.seconds] = samples / this.context.sampleRateHz;
  }

  clear(): void {
    this.readings.fill(0, 0, FRAME.direction);
  }
}
