// The layers of a network that runs a frame at a time. An activation has a row for each channel, and a row has a number
// for each band, or just one.

import { piecesOf } from '../blocks/cells.ts';
import type { Channels, Context } from '../blocks/context.ts';
import { Part } from '../blocks/part.ts';
import { assign, times } from '../formulas/arithmetic.ts';
import { formula } from '../formulas/formula.ts';
import { rectified, squashed, updated } from './activations.ts';
import type { Matrix } from './weights.ts';

/** Spare numbers at both ends of an activation, so that it can be read a band further. A cache line keeps it aligned. */
const MARGIN = 16;

const inReach = formula((shifted: readonly number[], band: number, lastBand: number): readonly number[] => [
  band > 0 ? shifted[0] : 0,
  band < lastBand ? shifted[1] : 0,
]);

const squashedEach = formula((value: number) => squashed(value));

/** Each method adds a layer to the forward pass, and returns the array that will hold its output. */
export class Layers extends Part<Pick<Context, 'kernels' | 'memory'>> {
  private readonly operations: (() => void)[] = [];

  run(): void {
    for (let i = 0; i < this.operations.length; i++) this.operations[i]();
  }

  /** An activation that no layer writes, such as the network's input. */
  activation(length: number): Float32Array {
    return this.context.memory.floats(length + 2 * MARGIN).subarray(MARGIN, -MARGIN);
  }

  /** Weighs the channels of its inputs, and adds a bias. Longer inputs than the weights ask for are bands that share them. */
  dense(weights: Matrix, inputs: Channels): Float32Array {
    const { kernels } = this.context;
    const bands = inputs.reduce((total, { length }) => total + length, 0) / (weights.rows - 1);
    if (!Number.isInteger(bands)) throw new Error("a layer's weights don't fit its inputs");
    // The inputs, one after the other, and then ones for the bias.
    const joined = new Float32Array(weights.rows * bands).fill(1);
    let end = 0;
    for (const input of inputs) {
      end += input.length;
      const place = joined.subarray(end - input.length, end);
      this.operations.push(() => assign.run(kernels, place, input));
    }
    const out = this.activation(weights.columns * bands);
    if ('values' in weights) {
      this.operations.push(() => kernels.matrixProduct(out, weights.values, joined, weights.rows));
      return out;
    }
    if (bands > 1) throw new Error('a layer is too large for bands to share it');
    const stepped = joined.slice();
    this.operations.push(() => {
      times.run(kernels, stepped, joined, weights.steps);
      kernels.byteMatrixProduct(out, stepped, weights.words);
    });
    return out;
  }

  /** A dense layer under a ReLU. `offsets` are a further bias, with a row for each channel and a column for each band. */
  relu(weights: Matrix, inputs: Channels, offsets?: Matrix): Float32Array {
    if (offsets && !('values' in offsets)) throw new Error('a layer has too many offsets');
    const out = this.dense(weights, inputs);
    this.operations.push(() => rectified.run(this.context.kernels, out, out, offsets ? offsets.values : 0));
    return out;
  }

  /** Each number, brought between 0 and 1. */
  squash(input: Float32Array): Float32Array {
    const out = this.activation(input.length);
    this.operations.push(() => squashedEach.run(this.context.kernels, out, input));
    return out;
  }

  /** A minimal gated recurrent unit, with a state as large as its input. The output is that state. */
  recurrent(weights: Matrix, input: Float32Array): Float32Array {
    const state = this.activation(input.length);
    const halves = piecesOf(this.dense(weights, [input, state]), state.length);
    this.operations.push(() => updated.run(this.context.kernels, state, state, halves));
    return state;
  }

  /** The band below, the band itself and the band above, as inputs for a convolution. Beyond the ends there are zeros. */
  withNeighbours(own: Float32Array, bands: number): Channels {
    const shifted = [-1, 1].map((by) => new Float32Array(own.buffer, own.byteOffset + 4 * by, own.length));
    const others = [own.slice(), own.slice()];
    const bandNumbers = own.map((_, i) => i % bands);
    this.operations.push(() => inReach.run(this.context.kernels, others, shifted, bandNumbers, bands - 1));
    return [others[0], own, others[1]];
  }
}
