import { piecesOf } from '../blocks/cells.ts';
import type { Channels } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { untaped } from '../blocks/sequencer.ts';
import { plus, sumOfProducts } from '../formulas/arithmetic.ts';
import { FRAME } from './frame.ts';

/** Accumulates the readings of a meter frame. Each method takes the samples of the current pass. */
export class Tally extends Part {
  /** Laid out as a frame, but with sums in place of mean squares. */
  readonly readings = new Float32Array(FRAME.length);
  /** A cell for each of the sums. */
  readonly cells = piecesOf(this.readings.subarray(0, FRAME.peaks));
  private readonly sum = new Float32Array(1);

  /** `channels` are by speaker index, and so are the peaks that start at `place`. */
  readonly raisePeaks = untaped(this.context, (place: number, channels: Channels, indices: readonly number[]) => {
    const { kernels, clock } = this.context;
    for (let i = 0; i < indices.length; i++) {
      kernels.peak(this.readings, place + indices[i], channels[indices[i]], clock.span[0], clock.span[1]);
    }
  });

  addProduct(place: number, a: Float32Array, b: Float32Array): void {
    const { kernels, clock } = this.context;
    sumOfProducts.run(kernels, this.sum, a, b, clock.span);
    plus.run(kernels, this.cells[place], this.cells[place], this.sum);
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
